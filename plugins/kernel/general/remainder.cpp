// Keeps the counters of a remainder (see remainder.hpp) up to date as literals are set and unset.

#include "general/remainder.hpp"

#include <algorithm>

namespace allsat2 {

Remainder::Remainder(const Input& input, Heartbeat& heartbeat)
    : heartbeat_(heartbeat),
      projected_(input.shown.size() < input.num_vars),
      holds_(2 * std::size_t{input.num_vars}),
      shown_(input.num_vars) {
    for (const std::int32_t id : input.shown) shown_[id - 1] = true;
    read_clauses(input);
    occurrences_ = Lists<ClauseId>(holds_.size(), heartbeat, [&](auto add) {
        for (ClauseId clause = 0; clause < clauses_.size(); ++clause) {
            for (const Literal literal : clauses_[clause]) add(literal.code, clause);
        }
    });
    if (!projected_) return;
    for (Literal literal{0}; literal.code < holds_.size(); ++literal.code) {
        unsatisfied_with_.push_back(static_cast<std::uint32_t>(clauses_with(literal).size()));
        if (unsatisfied_with_.back() == 0) maybe_pure_.push_back(~literal);
    }
}

// Drops tautologies and repeated literals, which would falsify the counters.
void Remainder::read_clauses(const Input& input) {
    std::vector<Literal> literals;
    input.for_each_clause([&](auto clause) {
        heartbeat_.tick(1 + clause.size());
        literals.clear();
        for (const std::int32_t id : clause) literals.push_back(Literal::from_dimacs(id));
        std::sort(literals.begin(), literals.end());
        literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
        const auto opposite = [](Literal left, Literal right) { return left == ~right; };
        if (std::ranges::adjacent_find(literals, opposite) != literals.end()) return;
        clauses_.add_list(literals);
        states_.push_back({static_cast<std::uint32_t>(literals.size())});
        excess_ += states_.back().excess();
    });
}

bool Remainder::assign_units() {
    for (ClauseId clause = 0; clause < clauses_.size(); ++clause) {
        const auto literals = clauses_[clause];
        if (literals.empty() || (literals.size() == 1 && !assign(literals[0]))) return false;
    }
    return true;
}

bool Remainder::assign(Literal literal) {
    if (decided(literal.variable())) return holds(literal);
    shortened_.clear();
    set(literal);
    while (!shortened_.empty()) {
        const ClauseId clause = shortened_.back();
        shortened_.pop_back();
        if (states_[clause].satisfied) continue;
        if (states_[clause].unfalsified == 0) return false;
        const auto is_not_false = [&](Literal other) { return !holds(~other); };
        set(*std::ranges::find_if(clauses_[clause], is_not_false));
    }
    return true;
}

void Remainder::assign_pure_hidden() {
    while (!maybe_pure_.empty()) {
        const Literal literal = maybe_pure_.back();
        maybe_pure_.pop_back();
        if (shown(literal.variable()) || decided(literal.variable())) continue;
        if (unsatisfied_with_[(~literal).code] == 0) set(literal);
    }
}

void Remainder::undo(std::size_t mark) {
    while (trail_.size() > mark) {
        unset(trail_.back());
        trail_.pop_back();
    }
    maybe_pure_.clear();
}

void Remainder::set(Literal literal) {
    holds_[literal.code] = true;
    trail_.push_back(literal);
    heartbeat_.tick(1 + clauses_with(literal).size() + clauses_with(~literal).size());
    for (const ClauseId clause : clauses_with(literal)) {
        ClauseState& state = states_[clause];
        excess_ -= state.excess();
        ++state.satisfied;
        if (state.satisfied == 1 && projected_) note_satisfied(clause);
    }
    for (const ClauseId clause : clauses_with(~literal)) {
        ClauseState& state = states_[clause];
        excess_ -= state.excess();
        --state.unfalsified;
        excess_ += state.excess();
        if (!state.satisfied && state.unfalsified <= 1) shortened_.push_back(clause);
    }
}

void Remainder::note_satisfied(ClauseId clause) {
    for (const Literal literal : clauses_[clause]) {
        if (--unsatisfied_with_[literal.code] == 0) maybe_pure_.push_back(~literal);
    }
}

void Remainder::unset(Literal literal) {
    holds_[literal.code] = false;
    for (const ClauseId clause : clauses_with(~literal)) {
        ClauseState& state = states_[clause];
        excess_ -= state.excess();
        ++state.unfalsified;
        excess_ += state.excess();
    }
    for (const ClauseId clause : clauses_with(literal)) {
        ClauseState& state = states_[clause];
        --state.satisfied;
        if (state.satisfied == 0 && projected_) {
            for (const Literal member : clauses_[clause]) ++unsatisfied_with_[member.code];
        }
        excess_ += state.excess();
    }
}

}  // namespace allsat2
