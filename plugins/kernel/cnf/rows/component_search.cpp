// The walk over the component cache; component_search.hpp has the definitions.

#include "cnf/rows/component_search.hpp"

#include <cassert>

#include "cnf/rows/rule_trial.hpp"
#include "support/cpu.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

PivotRule settled_rule(const GeneralContext& context, Splitter& splitter,
                       std::optional<PivotRule>& rule) {
    if (!rule) rule = try_pivot_rules(context, splitter);
    return *rule;
}

}  // namespace

ComponentSearch::ComponentSearch(const GeneralContext& context, const Remainder& remainder,
                                 LiteralSpan decisions, const Model& witness, Lasting& lasting)
    : context_(context),
      turns_(lasting.turns),
      tail_(lasting.tail),
      decisions_(decisions.begin(), decisions.end()),
      phases_(witness),
      splitter_(Splitter::make(
          remainder, {[&](Variable variable) { return !context.can_be_dont_care(variable); },
                      context.settings.accelerated, context.heartbeat})),
      cache_(context, *splitter_, settled_rule(context, *splitter_, lasting.rule)),
      root_row_mark_(context.row.mark()) {}

void ComponentSearch::start() {
    go_to_root();
    descend();
}

void ComponentSearch::go_to_root() {
    splits_.clear();
    state_ = {};
    context_.row.return_to(root_row_mark_);
    write(cache_.root());
}

ALLSAT2_FLATTENED bool ComponentSearch::advance() {
    assert(!tail_.is_running());
    for (; !splits_.empty(); splits_.pop_back()) {
        if (!splits_.back().is_open) continue;
        if (cache_.bytes() > context_.settings.cache_bytes) empty_cache();
        Split& split = splits_.back();
        split.is_open = false;
        split.value = !split.value;
        if (!has_models(split)) continue;
        state_ = split.state;
        context_.row.return_to(split.row_mark);
        enter(split);
        descend();
        return true;
    }
    return false;
}

void ComponentSearch::drop_splits(unsigned most_unwritten) {
    while (!splits_.empty() && splits_.back().state.unwritten <= most_unwritten) splits_.pop_back();
}

// The nodes of the path get new ids, so the path is walked again.
void ComponentSearch::empty_cache() {
    const std::vector<Split> path = splits_;
    cache_.clear();
    go_to_root();
    for (Split split : path) {
        split.node = next_to_split();
        assert(split.node != none);
        cache_.confirm(split.node, split.value);
        enter(splits_.emplace_back(split));
    }
}

void ComponentSearch::descend() {
    for (NodeId node = next_to_split(); node != none; node = next_to_split()) {
        const Literal first = cache_.first(node);
        const bool takes_first = context_.guide_allows(first);
        const Literal taken = takes_first ? first : ~first;
        Split& split = splits_.emplace_back(
            Split{node, taken.value(), takes_first, state_, context_.row.mark()});
        if (!has_models(split)) {
            // The node has models, so they are in the other branch.
            split.is_open = false;
            split.value = !split.value;
            cache_.confirm(node, split.value);
        }
        enter(split);
    }
    assert((state_.unwritten > 0) == (state_.left_to_tail > 0));
    if (state_.left_to_tail > 0) start_tail();
}

void ComponentSearch::start_tail() {
    for (const NodeId node : std::span(left_to_tail_).first(state_.left_to_tail)) {
        splitter_->collect(cache_.key(node), tail_.part());
    }
    tail_.start();
}

// Takes components from the agenda until one needs a split. None if the agenda runs out.
ComponentSearch::NodeId ComponentSearch::next_to_split() {
    while (state_.agenda != none) {
        const NodeId node = cells_[state_.agenda].node;
        state_.agenda = cells_[state_.agenda].next;
        if (cache_.shown(node) > context_.settings.two_cnf_limit &&
            !splitter_->has_long_clause(cache_.key(node))) {
            left_to_tail_.resize(state_.left_to_tail++);
            left_to_tail_.push_back(node);
        } else if (context_.settings.wildcards && write_bond(node)) {
            state_.unwritten -= cache_.shown(node);
        } else {
            return node;
        }
    }
    return none;
}

void ComponentSearch::enter(const Split& split) {
    assert(cache_.verdict(split.node, split.value) == Verdict::satisfiable);
    assert(state_.unwritten >= cache_.shown(split.node));
    state_.unwritten -= cache_.shown(split.node);
    write(cache_.branch(split.node, split.value));
}

void ComponentSearch::write(const ComponentCache::Branch& branch) {
    context_.row.write_changes(branch.changes, branch.dont_cares);
    for (const Variable variable : branch.tied) context_.write_dont_care(variable);
    for (const NodeId child : branch.children) {
        if (cache_.shown(child) == 0) continue;  // It has a model, and shows nothing.
        state_.unwritten += cache_.shown(child);
        if (state_.cells == cells_.size()) cells_.emplace_back();
        cells_[state_.cells] = {child, state_.agenda};
        state_.agenda = state_.cells++;
    }
}

// A component is a *star* if one value of its pivot decides all else that is shown, and the other
// value leaves it free. If so, this writes it as one `implies` and returns true.
bool ComponentSearch::write_bond(NodeId node) {
    const auto is_leaf = [&](bool value) {
        return cache_.expand(node, value) && cache_.branch(node, value).children.empty();
    };
    if (cache_.shown(node) < 2 || !is_leaf(false) || !is_leaf(true)) return false;
    for (const bool deciding : {false, true}) {
        const ComponentCache::Branch decided = cache_.branch(node, deciding);
        if (decided.literals.size() < cache_.shown(node) ||
            cache_.branch(node, !deciding).literals.size() > 1) {
            continue;
        }
        const Literal premise = Literal::of(cache_.pivot(node), deciding);
        conclusions_.clear();
        for (const std::uint32_t code : decided.literals) {
            if (code != premise.code) conclusions_.push_back(Literal{code});
        }
        context_.row.write_implication(context_.formula.columns, premise, conclusions_);
        return true;
    }
    return false;
}

// All other components of the row have models, so the oracle's verdict is one on this branch.
bool ComponentSearch::search_for_models() {
    const NodeId node = splits_.back().node;
    const bool value = splits_.back().value;
    // A search may overfill the cache, but not without end.
    const std::size_t most_bytes =
        tuning::cnf_rows::most_overfilling * context_.settings.cache_bytes;
    const auto search = [&](Steps steps) {
        return cache_.search(node, value, {phases_, steps, most_bytes});
    };
    const auto ask = [&](Steps steps) {
        std::vector<Literal> assumptions = decisions_;
        for (const Split& split : splits_) {
            assumptions.push_back(Literal::of(cache_.pivot(split.node), split.value));
        }
        if (cache_.bytes() > most_bytes) steps = unlimited;
        return context_.oracle.ask(assumptions, steps, phases_).verdict;
    };
    const bool found = turns_.decide(context_.steps_before_asking(), search, ask);
    if (found) {
        cache_.confirm(node, value);
    } else {
        cache_.refute(node, value);
    }
    return found;
}

}  // namespace allsat2
