#include "cube_tree.hpp"

#include <algorithm>
#include <stdexcept>

namespace allsat2 {
namespace {

// These bound the cost of one pivot, so that the first cube of a large formula comes quickly.
constexpr std::size_t clause_window = 512;
constexpr std::size_t literal_window = 32;
constexpr std::size_t look_ahead_candidates = 16;
constexpr std::size_t most_literals_for_look_ahead = 50'000;

}  // namespace

CubeTree::CubeTree(const Input& input, Heartbeat& heartbeat)
    : heartbeat_(heartbeat),
      remainder_(input, heartbeat),
      consistent_(remainder_.assign_units()),
      columns_(input.columns.begin(), input.columns.end()),
      occurrences_(input.num_vars),
      reached_(remainder_.clauses().size()) {
    for (ClauseId clause = 0; clause < remainder_.clauses().size(); ++clause) {
        if (is_long(clause)) long_clauses_.push_back(clause);
    }
}

std::vector<std::int32_t> CubeTree::descend(const std::function<bool(Variable)>& value_of) {
    while (consistent_) {
        remainder_.assign_pure_hidden();
        const Variable pivot = choose_pivot();
        if (pivot == none) return two_cnf();
        const Literal literal = Literal::of(pivot, value_of(pivot));
        decisions_.push_back({literal, remainder_.mark(), cursor_});
        consistent_ = remainder_.assign(literal);
    }
    throw std::invalid_argument("the SAT solver's model does not satisfy the formula");
}

std::vector<std::int32_t> CubeTree::next_branch() {
    while (!decisions_.empty()) {
        const Decision last = decisions_.back();
        decisions_.pop_back();
        remainder_.undo(last.trail_mark);
        cursor_ = last.cursor;
        if (!remainder_.assign(~last.literal)) continue;
        std::vector<std::int32_t> clause;
        clause.reserve(decisions_.size() + 1);
        for (const Decision& decision : decisions_) clause.push_back((~decision.literal).dimacs());
        clause.push_back((~last.literal).dimacs());
        return clause;
    }
    consistent_ = false;
    return {};
}

bool CubeTree::is_splittable(ClauseId clause) const {
    return is_long(clause) &&
           std::ranges::any_of(remainder_.clauses()[clause],
                               [&](Literal literal) { return can_split_on(literal.variable()); });
}

Variable CubeTree::choose_pivot() {
    if (remainder_.excess() == 0) return none;
    while (cursor_ < long_clauses_.size() && !is_splittable(long_clauses_[cursor_])) ++cursor_;
    if (cursor_ == long_clauses_.size()) return visible_variable_near_long_clause();

    collect_candidates();
    Variable best = candidates_.front();
    std::uint64_t best_score = 0;
    if (candidates_.size() == 1) return best;
    for (const Variable candidate : candidates_) {
        if (const std::uint64_t score = look_ahead(candidate); score > best_score) {
            best_score = score;
            best = candidate;
        }
    }
    return best;
}

// Leaves in candidates_ the variables that occur most often in the next long clauses.
void CubeTree::collect_candidates() {
    const bool small = remainder_.clauses().total_items() <= most_literals_for_look_ahead;
    const std::size_t window = small ? clause_window : clause_window / 8;
    const std::size_t end = std::min(long_clauses_.size(), cursor_ + window);
    heartbeat_.tick(end - cursor_);
    candidates_.clear();
    for (std::size_t next = cursor_; next < end; ++next) {
        if (!is_long(long_clauses_[next])) continue;
        std::size_t taken = 0;
        for (const Literal literal : remainder_.clauses()[long_clauses_[next]]) {
            const Variable variable = literal.variable();
            if (!can_split_on(variable)) continue;
            if (occurrences_[variable]++ == 0) candidates_.push_back(variable);
            if (++taken == literal_window) break;
        }
    }
    const auto rank = [&](Variable variable) {
        const std::size_t degree = remainder_.clauses_with(Literal::of(variable, false)).size() +
                                   remainder_.clauses_with(Literal::of(variable, true)).size();
        return std::tuple(occurrences_[variable], degree, none - variable);
    };
    const std::size_t kept = std::min(candidates_.size(), small ? look_ahead_candidates : 1);
    std::ranges::partial_sort(candidates_, candidates_.begin() + kept, std::greater{}, rank);
    for (const Variable variable : candidates_) occurrences_[variable] = 0;
    candidates_.resize(kept);
}

// The product of how far the two branches get towards a 2-CNF. A branch that fails gets all the
// way, which puts variables with a forced value first.
std::uint64_t CubeTree::look_ahead(Variable variable) {
    const std::size_t mark = remainder_.mark();
    const std::size_t excess = remainder_.excess();
    std::uint64_t product = 1;
    for (const bool value : {false, true}) {
        const bool consistent = remainder_.assign(Literal::of(variable, value));
        product *= 1 + (consistent ? excess - remainder_.excess() : 2 * excess);
        remainder_.undo(mark);
    }
    return product;
}

// Here all long clauses are over hidden variables. If no chain of clauses links them to a visible
// one, the model at hand satisfies them whatever the visible variables are, and they can go.
Variable CubeTree::visible_variable_near_long_clause() {
    std::vector<ClauseId> queue;
    const auto reach = [&](ClauseId clause) {
        heartbeat_.tick();
        if (remainder_.length(clause) > 0 && !std::exchange(reached_[clause], true)) {
            queue.push_back(clause);
        }
    };
    Variable found = none;
    std::size_t next = 0;
    for (auto start = long_clauses_.begin(); found == none && start != long_clauses_.end();
         ++start) {
        if (is_long(*start)) reach(*start);
        for (; found == none && next < queue.size(); ++next) {
            for (const Literal literal : remainder_.clauses()[queue[next]]) {
                if (remainder_.decided(literal.variable())) continue;
                if (remainder_.visible(literal.variable())) {
                    found = literal.variable();
                    break;
                }
                for (const ClauseId clause : remainder_.clauses_with(literal)) reach(clause);
                for (const ClauseId clause : remainder_.clauses_with(~literal)) reach(clause);
            }
        }
    }
    for (const ClauseId clause : queue) reached_[clause] = false;
    return found;
}

std::vector<std::int32_t> CubeTree::two_cnf() const {
    std::vector<std::int32_t> literals;
    literals.reserve(2 * columns_.size());
    for (const std::int32_t id : columns_) {
        const Literal literal = Literal::from_dimacs(id);
        if (!remainder_.decided(literal.variable())) continue;
        literals.insert(literals.end(), {remainder_.holds(literal) ? id : -id, 0});
    }
    for (ClauseId clause = 0; clause < remainder_.clauses().size(); ++clause) {
        if (remainder_.length(clause) != 2) continue;
        for (const Literal literal : remainder_.clauses()[clause]) {
            if (!remainder_.decided(literal.variable())) literals.push_back(literal.dimacs());
        }
        literals.push_back(0);
    }
    return literals;
}

}  // namespace allsat2
