// Walks the tree of cubes (see cube_tree.hpp), and chooses its *pivots*: the variables to split on.

#include "general/cube_tree.hpp"

#include <algorithm>
#include <stdexcept>

namespace allsat2 {
namespace {

// These bound the cost of one pivot, so that the first cube of a large formula comes quickly.
// Candidates come from a window of long clauses, and from so many literals of each.
constexpr std::size_t clause_window = 512;
constexpr std::size_t literal_window = 32;
constexpr std::size_t look_ahead_candidates = 16;
// A formula with more literals gets a smaller window, and no look-ahead.
constexpr std::size_t most_literals_for_look_ahead = 50'000;
constexpr std::size_t small_clause_window = 64;

void require_model(bool consistent) {
    if (!consistent) throw std::invalid_argument("the given model does not satisfy the formula");
}

}  // namespace

CubeTree::CubeTree(const Input& input, const Values& reference, Heartbeat& heartbeat)
    : heartbeat_(heartbeat),
      remainder_(input, heartbeat),
      shown_(input.shown.begin(), input.shown.end()),
      frequency_(input.num_vars),
      reached_(remainder_.clauses().size()) {
    require_model(remainder_.assign_units());
    remainder_.assign_pure_hidden();
    root_mark_ = remainder_.mark();
    root_excess_ = remainder_.excess();
    for (Variable variable = 0; variable < input.num_vars; ++variable) {
        heartbeat.tick();
        reference_.push_back(reference(variable));
    }
    for (ClauseId clause = 0; clause < remainder_.clauses().size(); ++clause) {
        if (is_long(clause)) long_clauses_.push_back(clause);
    }
}

// The first branch of the next decision; no literal at a leaf.
Literal CubeTree::next_literal() {
    remainder_.assign_pure_hidden();
    const Variable pivot = choose_pivot();
    return pivot == none ? no_literal : Literal::of(pivot, reference_[pivot]);
}

// Enters a branch. On a conflict it changes nothing, and returns false.
bool CubeTree::decide(Literal literal, bool first_branch) {
    const Decision decision{literal, remainder_.mark(), cursor_, remainder_.excess()};
    if (!remainder_.assign(literal)) {
        remainder_.undo(decision.trail_mark);
        return false;
    }
    if (first_branch) decisions_.push_back(decision);
    return true;
}

bool CubeTree::descend(const Values& model) {
    while (true) {
        const Literal first = next_literal();
        if (first == no_literal) return true;
        const bool agrees = model(first.variable()) == first.value();
        if (!decide(first, true)) {
            // The first branch is empty, so the model must lie in the second.
            require_model(!agrees && decide(~first, false));
        } else if (!agrees) {
            return false;
        }
    }
}

std::vector<CubeTree::Literals> CubeTree::seek(const Values& row) {
    remainder_.undo(root_mark_);
    decisions_.clear();
    cursor_ = 0;
    std::vector<Literals> clauses;
    while (true) {
        const Literal first = next_literal();
        if (first == no_literal) return clauses;
        const bool agrees = row(first.variable()) == first.value();
        if (!agrees) clauses.push_back(blocking_clause(first));
        require_model(decide(agrees ? first : ~first, agrees));
    }
}

CubeTree::Literals CubeTree::next_branch(std::size_t most_excess) {
    while (!decisions_.empty()) {
        const Decision last = decisions_.back();
        decisions_.pop_back();
        remainder_.undo(last.trail_mark);
        cursor_ = last.cursor;
        if (last.excess > most_excess && decide(~last.literal, false)) {
            return blocking_clause(last.literal);
        }
    }
    return {};
}

CubeTree::Literals CubeTree::open_decisions() const {
    Literals literals;
    literals.reserve(decisions_.size() + 1);
    for (const Decision& decision : decisions_) literals.push_back(decision.literal.dimacs());
    return literals;
}

CubeTree::Literals CubeTree::blocking_clause(Literal last) const {
    Literals clause = open_decisions();
    clause.push_back(last.dimacs());
    for (std::int32_t& literal : clause) literal = -literal;
    return clause;
}

bool CubeTree::agrees_with(const Values& row) const {
    return std::ranges::none_of(shown_, [&](std::int32_t id) {
        return remainder_.holds(Literal::of(id - 1, !row(id - 1)));
    });
}

bool CubeTree::is_splittable(ClauseId clause) const {
    return is_long(clause) &&
           std::ranges::any_of(remainder_.clauses()[clause],
                               [&](Literal literal) { return can_split_on(literal.variable()); });
}

Variable CubeTree::choose_pivot() {
    if (remainder_.excess() == 0) return none;
    while (cursor_ < long_clauses_.size() && !is_splittable(long_clauses_[cursor_])) ++cursor_;
    if (cursor_ == long_clauses_.size()) return shown_variable_near_long_clause();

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
    const bool looks_ahead = remainder_.clauses().total_items() <= most_literals_for_look_ahead;
    const std::size_t window = looks_ahead ? clause_window : small_clause_window;
    const std::size_t end = std::min(long_clauses_.size(), cursor_ + window);
    heartbeat_.tick(end - cursor_);
    candidates_.clear();
    for (std::size_t next = cursor_; next < end; ++next) {
        if (!is_long(long_clauses_[next])) continue;
        std::size_t taken = 0;
        for (const Literal literal : remainder_.clauses()[long_clauses_[next]]) {
            const Variable variable = literal.variable();
            if (!can_split_on(variable)) continue;
            if (frequency_[variable]++ == 0) candidates_.push_back(variable);
            if (++taken == literal_window) break;
        }
    }
    // Ties go to the variable in more clauses, and then to the lower one.
    const auto priority = [&](Variable variable) {
        const std::size_t degree = remainder_.clauses_with(Literal::of(variable, false)).size() +
                                   remainder_.clauses_with(Literal::of(variable, true)).size();
        return std::tuple(frequency_[variable], degree, none - variable);
    };
    const std::size_t kept = std::min(candidates_.size(), looks_ahead ? look_ahead_candidates : 1);
    std::ranges::partial_sort(candidates_, candidates_.begin() + kept, std::greater{}, priority);
    for (const Variable variable : candidates_) frequency_[variable] = 0;
    candidates_.resize(kept);
}

// The product of how far the two branches get towards a 2-CNF. A branch that fails counts as twice
// the whole way, which puts variables with a forced value first.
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

// Here all long clauses are over hidden variables. If no chain of clauses links them to a shown
// one, the model at hand satisfies them whatever the shown variables are, and they can go.
Variable CubeTree::shown_variable_near_long_clause() {
    std::vector<ClauseId> queue;
    const auto reach = [&](ClauseId clause) {
        heartbeat_.tick();
        if (remainder_.length(clause) == 0 || reached_[clause]) return;
        reached_[clause] = true;
        queue.push_back(clause);
    };
    const auto search = [&]() -> Variable {
        std::size_t next = 0;
        for (const ClauseId start : long_clauses_) {
            if (is_long(start)) reach(start);
            for (; next < queue.size(); ++next) {
                for (const Literal literal : remainder_.clauses()[queue[next]]) {
                    if (remainder_.decided(literal.variable())) continue;
                    if (remainder_.shown(literal.variable())) return literal.variable();
                    for (const ClauseId clause : remainder_.clauses_with(literal)) reach(clause);
                    for (const ClauseId clause : remainder_.clauses_with(~literal)) reach(clause);
                }
            }
        }
        return none;
    };
    const Variable found = search();
    for (const ClauseId clause : queue) reached_[clause] = false;
    return found;
}

CubeTree::Literals CubeTree::two_cnf() const {
    std::vector<std::int32_t> literals;
    literals.reserve(2 * shown_.size());
    for (const std::int32_t id : shown_) {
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
