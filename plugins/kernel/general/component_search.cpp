// The walk over the component cache; component_search.hpp has the definitions.

#include "general/component_search.hpp"

namespace allsat2 {

ComponentSearch::ComponentSearch(const GeneralContext& context, const Remainder& remainder,
                                 LiteralSpan decisions, const Model& witness, Turns& turns,
                                 TwoCnfTail& tail)
    : context_(context),
      turns_(turns),
      tail_(tail),
      decisions_(decisions.begin(), decisions.end()),
      phases_(witness),
      splitter_(Splitter::make(remainder, context)),
      cache_(*splitter_, context.heartbeat),
      root_row_mark_(context.row.mark()) {}

void ComponentSearch::start() {
    go_to_root();
    descend();
}

void ComponentSearch::go_to_root() {
    splits_.clear();
    state_ = {};
    context_.row.return_to(root_row_mark_);
    enter(cache_.root());
}

bool ComponentSearch::advance() {
    while (!splits_.empty()) {
        if (!splits_.back().is_open) {
            splits_.pop_back();
            continue;
        }
        if (cache_.bytes() > context_.settings.cache_bytes) empty_cache();
        const Split split = splits_.back();
        splits_.pop_back();
        if (!has_models(split.node, !split.value)) continue;
        state_ = split.state;
        context_.row.return_to(split.row_mark);
        split_on(split.node, !split.value, false);
        descend();
        return true;
    }
    return false;
}

void ComponentSearch::drop_splits(unsigned size) {
    while (!splits_.empty() && splits_.back().state.unwritten <= size) splits_.pop_back();
}

// The nodes of the path get new ids, so the path is walked again.
void ComponentSearch::empty_cache() {
    const std::vector<Split> path = splits_;
    cache_.clear();
    go_to_root();
    for (const Split& split : path) split_on(next_to_split(), split.value, split.is_open);
}

void ComponentSearch::descend() {
    for (NodeId node = next_to_split(); node != none; node = next_to_split()) {
        const Literal first = context_.first_branch(cache_.pivot(node));
        const bool wanted = context_.guide_allows(first) ? first.value() : !first.value();
        // The node has models. So if one branch has none, the other has.
        const bool value = has_models(node, wanted) ? wanted : !wanted;
        const bool is_open = value == first.value() && cache_.verdict(node, !value) != Verdict::unsatisfiable;
        split_on(node, value, is_open);
    }
    if (state_.left_to_tail == 0) return;
    for (const NodeId node : std::span(left_to_tail_).first(state_.left_to_tail)) {
        splitter_->add_to_tail(cache_.key(node), tail_);
    }
    tail_.start();
}

// Takes components from the agenda until one needs a split. None if the agenda runs out.
ComponentSearch::NodeId ComponentSearch::next_to_split() {
    while (state_.agenda != none) {
        const NodeId node = cells_[state_.agenda].node;
        state_.agenda = cells_[state_.agenda].next;
        if (cache_.shown(node) > context_.settings.two_cnf_limit && !cache_.has_long_clause(node)) {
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

// The branch must have models.
void ComponentSearch::split_on(NodeId node, bool value, bool is_open) {
    splits_.push_back({node, value, is_open, state_, context_.row.mark()});
    state_.unwritten -= cache_.shown(node);
    cache_.expand(node, value);
    cache_.set_verdict(node, value, Verdict::satisfiable);
    enter(cache_.branch(node, value));
}

void ComponentSearch::enter(const ComponentCache::Branch& branch) {
    for (const std::uint32_t code : branch.literal_codes) context_.write(Literal{code});
    for (const Variable variable : branch.dont_cares) context_.write_dont_care(variable);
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
        if (!decided.dont_cares.empty() || cache_.branch(node, !deciding).literal_codes.size() > 1) continue;
        const Literal premise = Literal::of(cache_.pivot(node), deciding);
        conclusions_.clear();
        for (const std::uint32_t code : decided.literal_codes) {
            if (code != premise.code) conclusions_.push_back(Literal{code});
        }
        context_.row.write_implication(context_.formula.columns, premise, conclusions_);
        return true;
    }
    return false;
}

// All other components of the row have models, so the oracle's verdict is one on this branch.
bool ComponentSearch::search_for_models(NodeId node, bool value) {
    // A search may overfill the cache, but not without end.
    const std::size_t most_bytes = 2 * context_.settings.cache_bytes;
    const auto search = [&](Steps steps) { return cache_.search(node, value, {phases_, steps, most_bytes}); };
    const auto ask = [&](Steps steps) {
        std::vector<Literal> assumptions = decisions_;
        for (const Split& split : splits_) {
            assumptions.push_back(Literal::of(cache_.pivot(split.node), split.value));
        }
        assumptions.push_back(Literal::of(cache_.pivot(node), value));
        if (cache_.bytes() > most_bytes) steps = unlimited;
        return context_.oracle.ask(assumptions, steps, phases_).verdict;
    };
    const bool found = turns_.decide(context_.steps_before_asking(), search, ask);
    cache_.set_verdict(node, value, found ? Verdict::satisfiable : Verdict::unsatisfiable);
    return found;
}

}  // namespace allsat2
