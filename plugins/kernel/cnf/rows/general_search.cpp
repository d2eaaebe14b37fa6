// The first stage of the search on a general CNF, and moving about in all three. general_search.hpp
// has the outline.

#include "cnf/rows/general_search.hpp"

#include <cassert>

#include "support/tuning.hpp"

namespace allsat2 {

GeneralSearch::GeneralSearch(Simplified formula, PartialRow& row, GeneralSettings settings,
                             Survey& oracle, Heartbeat& heartbeat)
    : formula_(std::move(formula)),
      context_{formula_, settings, row, oracle, heartbeat},
      remainder_(formula_.cnf, heartbeat),
      witness_(remainder_, oracle, formula_.model),
      lasting_{TwoCnfTail(context_), {}, {}} {
    assert(row.pattern() == formula_.pattern);
    oracle.move_on_to(formula_.cnf, formula_.originals);
    order_variables();
    unwritten_ = static_cast<std::uint32_t>(order_.size());
    remainder_.force_units();
    write_since(0);
    root_unwritten_ = unwritten_;
}

// Variables in many long clauses come first, as deciding them leads to a 2-CNF the soonest.
void GeneralSearch::order_variables() {
    using namespace tuning::cnf_rows;
    const Cnf& cnf = formula_.cnf;
    std::vector<std::uint32_t> in_long_clauses(cnf.variables());
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        context_.heartbeat.tick(cnf.clauses[clause].size());
        if (cnf.clauses[clause].size() <= 2) continue;
        for (const Literal literal : cnf.clauses[clause]) ++in_long_clauses[literal.variable()];
    }
    const Lists<Variable> sorted(long_clause_buckets, context_.heartbeat, [&](auto add) {
        for (Variable variable = 0; variable < cnf.variables(); ++variable) {
            if (cnf.shown[variable]) {
                add(std::min(in_long_clauses[variable], long_clause_buckets - 1), variable);
            }
        }
    });
    for (std::size_t bucket = long_clause_buckets; bucket-- > 0;) {
        order_.insert(order_.end(), sorted[bucket].begin(), sorted[bucket].end());
    }
}

bool GeneralSearch::advance() {
    if (started_) return tail_.advance() || (components_ && components_->advance()) || backtrack();
    started_ = true;
    descend_from_root();
    // Only on the way to the first row is the first table the same for all jobs.
    lasting_.rule = lasting_.rule.value_or(PivotRule::look_ahead);
    return true;
}

// Enters the latest branch that is still to come and has models.
bool GeneralSearch::backtrack() {
    for (std::size_t depth = splits_.size(); depth-- > 0;) {
        if (!splits_[depth].is_open) continue;
        const Literal second = ~decisions_[depth];
        return_to_split(depth);
        if (!has_models(second)) continue;
        split_on(second, false);
        descend();
        return true;
    }
    return false;
}

bool GeneralSearch::seek(std::string_view pattern) {
    if (pattern.size() != context_.row.pattern().size()) return false;
    context_.row.set_guide(pattern);
    started_ = true;
    descend_from_root();
    context_.row.set_guide({});
    return context_.row.pattern() == pattern;
}

// Goes to the first row, or to the guide's. As much of the path as leads there is kept, and with it
// perhaps the component cache.
void GeneralSearch::descend_from_root() {
    tail_.stop();
    for (std::size_t depth = 0; depth < splits_.size(); ++depth) {
        const Literal first = context_.first_branch(decisions_[depth].variable());
        const Literal wanted = context_.guide_allows(first) ? first : ~first;
        if (decisions_[depth] != wanted) {
            return_to_split(depth);
            break;
        }
        splits_[depth].is_open = wanted == first;
    }
    if (components_) return components_->start();
    context_.row.return_to(path_row_mark_);
    descend();
}

void GeneralSearch::drop_splits(unsigned most_unwritten) {
    tail_.drop_splits(most_unwritten);
    if (components_) components_->drop_splits(most_unwritten);
    for (auto split = splits_.rbegin();
         split != splits_.rend() && split->state.unwritten <= most_unwritten; ++split) {
        split->is_open = false;
    }
}

// Goes back to just before that split.
void GeneralSearch::return_to_split(std::size_t depth) {
    assert(depth < splits_.size() && splits_.size() == decisions_.size());
    const State& state = splits_[depth].state;
    components_.reset();
    remainder_.undo(state.trail_mark);
    cursor_ = state.cursor;
    unwritten_ = state.unwritten;
    path_row_mark_ = state.row_mark;
    context_.row.return_to(path_row_mark_);
    splits_.resize(depth);
    decisions_.resize(depth);
}

void GeneralSearch::descend() {
    while (unwritten_ > 0) {
        if (remainder_.long_clauses() == 0) return start_tail();
        if (remainder_.undecided() <= context_.settings.table_limit && Splitter::fits(remainder_)) {
            components_.emplace(context_, remainder_, decisions_, witness_.model(), lasting_);
            return components_->start();
        }
        const Literal first = context_.first_branch(choose_pivot());
        const Literal wanted = context_.guide_allows(first) ? first : ~first;
        // The remainder has models. So if one branch has none, the other has.
        const bool found = has_models(wanted);
        split_on(found ? wanted : ~wanted, found && wanted == first);
    }
}

Variable GeneralSearch::choose_pivot() {
    assert(unwritten_ > 0 && cursor_ + unwritten_ <= order_.size());
    while (remainder_.decided(order_[cursor_])) ++cursor_;
    const std::size_t window = std::min(tuning::cnf_rows::pivot_window, order_.size() - cursor_);
    context_.heartbeat.tick(window);
    // A product prefers pivots that get far in both branches.
    return std::ranges::max(std::span(order_).subspan(cursor_, window), {}, [&](Variable variable) {
        if (remainder_.decided(variable)) return std::uint64_t{0};
        return (std::uint64_t{1} + remainder_.live_clauses_with(Literal::of(variable, false))) *
               (std::uint64_t{1} + remainder_.live_clauses_with(Literal::of(variable, true)));
    });
}

bool GeneralSearch::has_models(Literal literal) {
    return witness_.find_with(literal, decisions_, context_.steps_before_asking(), unlimited) ==
           Verdict::satisfiable;
}

void GeneralSearch::split_on(Literal literal, bool is_open) {
    assert(formula_.cnf.shown[literal.variable()] && !remainder_.decided(literal.variable()));
    assert(witness_.model().holds(literal));
    splits_.push_back({state(), is_open});
    decisions_.push_back(literal);
    remainder_.force(literal);
    write_since(splits_.back().state.trail_mark);
}

// Writes what the trail has decided, and then what that has set free.
void GeneralSearch::write_since(std::size_t trail_mark) {
    for (const Literal literal : remainder_.since(trail_mark)) {
        context_.write(literal);
        assert(unwritten_ >= formula_.cnf.shown[literal.variable()]);
        unwritten_ -= formula_.cnf.shown[literal.variable()];
    }
    for (Literal pure = remainder_.next_pure(); pure != no_literal; pure = remainder_.next_pure()) {
        const Variable variable = pure.variable();
        if (formula_.cnf.shown[variable]) {
            if (remainder_.live_clauses_with(pure) > 0 || !context_.can_be_dont_care(variable)) {
                continue;
            }
            context_.write_dont_care(variable);
            --unwritten_;
        }
        // For a hidden variable, this satisfies clauses and loses no row. For a don't-care, it only
        // marks it as written.
        remainder_.force(pure);
    }
    witness_.adopt_since(trail_mark);
    path_row_mark_ = context_.row.mark();
}

void GeneralSearch::start_tail() {
    assert(remainder_.long_clauses() == 0);
    for (Variable variable = 0; variable < formula_.cnf.variables(); ++variable) {
        if (!remainder_.decided(variable)) tail_.part().add_variable(variable);
    }
    remainder_.for_each_live_clause(
        [&](LiteralSpan literals) { tail_.part().add_clause(literals.front(), literals.back()); });
    tail_.start();
}

}  // namespace allsat2
