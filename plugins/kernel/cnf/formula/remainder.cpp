// Keeps the counters of a remainder (see remainder.hpp) up to date as literals are set and unset.

#include "cnf/formula/remainder.hpp"

#include <cassert>

namespace allsat2 {

Remainder::Remainder(const Cnf& cnf, Heartbeat& heartbeat)
    : cnf_(cnf), heartbeat_(heartbeat), holds_(2 * cnf.variables()) {
    assert(cnf.is_normal());
    occurrences_ = occurrences_in(cnf.clauses, cnf.variables(), heartbeat);
    const auto is_hidden = [&](Literal literal) { return !cnf.shown[literal.variable()]; };
    states_.reserve(cnf.clauses.size());
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        const LiteralSpan literals = cnf.clauses[clause];
        heartbeat.tick(literals.size());
        states_.push_back({static_cast<std::uint32_t>(literals.size()), 0,
                           std::ranges::any_of(literals, is_hidden)});
        tally(states_.back(), 1);
    }
    live_with_.reserve(holds_.size());
    for (Literal literal{0}; literal.code < holds_.size(); ++literal.code) {
        live_with_.push_back(static_cast<std::uint32_t>(clauses_with(literal).size()));
        if (live_with_.back() == 0) maybe_pure_.push_back(~literal);
    }
}

bool Remainder::assign_units() {
    for (ClauseId clause = 0; clause < cnf_.clauses.size(); ++clause) {
        const LiteralSpan literals = cnf_.clauses[clause];
        if (literals.empty() || (literals.size() == 1 && !assign(literals[0]))) return false;
    }
    return true;
}

bool Remainder::assign(Literal literal) {
    if (decided(literal.variable())) return holds(literal);
    shortened_.clear();
    set(literal);
    // First in, first out, finds a conflict with fewer literals set.
    for (std::size_t next = 0; next < shortened_.size(); ++next) {
        const ClauseId clause = shortened_[next];
        if (!is_live(clause)) continue;
        if (states_[clause].unfalsified == 0) return false;
        assert(states_[clause].unfalsified == 1);
        const auto is_not_false = [&](Literal other) { return !holds(~other); };
        set(*std::ranges::find_if(cnf_.clauses[clause], is_not_false));
    }
    return true;
}

void Remainder::force_units() {
    [[maybe_unused]] const bool consistent = assign_units();
    assert(consistent);
}

void Remainder::force(Literal literal) {
    [[maybe_unused]] const bool consistent = assign(literal);
    assert(consistent);
}

Literal Remainder::next_pure() {
    while (!maybe_pure_.empty()) {
        const Literal literal = maybe_pure_.back();
        maybe_pure_.pop_back();
        assert(live_clauses_with(~literal) == 0);
        if (!decided(literal.variable())) return literal;
    }
    return no_literal;
}

void Remainder::undo(std::size_t mark) {
    assert(mark <= trail_.size());
    while (trail_.size() > mark) {
        unset(trail_.back());
        trail_.pop_back();
    }
    maybe_pure_.clear();
}

void Remainder::change_length(ClauseState& state, int change) {
    if (state.satisfied == 0) tally(state, -1);
    state.unfalsified += change;
    if (state.satisfied == 0) tally(state, 1);
}

void Remainder::set(Literal literal) {
    assert(!decided(literal.variable()));
    holds_[literal.code] = true;
    trail_.push_back(literal);
    Steps steps = 1 + clauses_with(literal).size() + clauses_with(~literal).size();
    for (const ClauseId clause : clauses_with(literal)) {
        if (states_[clause].satisfied++ > 0) continue;
        tally(states_[clause], -1);
        steps += cnf_.clauses[clause].size();
        for (const Literal member : cnf_.clauses[clause]) {
            if (--live_with_[member.code] == 0) maybe_pure_.push_back(~member);
        }
    }
    for (const ClauseId clause : clauses_with(~literal)) {
        change_length(states_[clause], -1);
        if (is_live(clause) && states_[clause].unfalsified <= 1) shortened_.push_back(clause);
    }
    count_steps(2 * steps);  // Undoing it costs as much again.
}

void Remainder::unset(Literal literal) {
    assert(holds(literal));
    holds_[literal.code] = false;
    for (const ClauseId clause : clauses_with(~literal)) change_length(states_[clause], 1);
    for (const ClauseId clause : clauses_with(literal)) {
        assert(!is_live(clause));
        if (--states_[clause].satisfied > 0) continue;
        tally(states_[clause], 1);
        for (const Literal member : cnf_.clauses[clause]) ++live_with_[member.code];
    }
}

}  // namespace allsat2
