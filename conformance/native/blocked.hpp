// Finds clauses that hidden variables can always be made to satisfy.
//
// A clause is blocked on one of its literals if all its resolvents on that literal are tautologies.
// If such a clause is false, making the literal true mends it and breaks no other. So clauses that
// are blocked on hidden literals can be taken away one by one: whatever satisfies the rest can be
// changed, in hidden variables alone, to satisfy them too.

#pragma once

#include <algorithm>
#include <vector>

#include "clauses.hpp"
#include "pulse.hpp"

namespace checker {

// Whether the clauses have opposite literals of a variable other than `pivot`.
inline bool resolve_to_tautology(Clause a, Clause b, Variable pivot) {
    if (a.size() > b.size()) std::swap(a, b);
    return std::any_of(a.begin(), a.end(), [&](Literal x) {
        return variable_of(x) != pivot && std::binary_search(b.begin(), b.end(), negation(x));
    });
}

// For each clause, whether it can be taken away so. The variables from `first_hidden` on are
// hidden.
inline std::vector<char> find_blocked(const Clauses& clauses, Variable first_hidden, Pulse& pulse) {
    // A clause that would be resolved with more is not looked at.
    constexpr std::size_t most_partners = 1000;

    const Occurrences having(clauses);
    const Literal literal_limit = 2 * clauses.variable_limit();
    std::vector<char> is_blocked(clauses.size()), is_waiting(literal_limit);
    std::vector<std::size_t> clauses_left(literal_limit);
    Literals waiting, current;
    const auto look_at = [&](Literal literal) {
        if (variable_of(literal) < first_hidden || is_waiting[literal]) return;
        is_waiting[literal] = true;
        waiting.push_back(literal);
    };
    for (Literal literal = 2 * first_hidden; literal < literal_limit; ++literal) {
        clauses_left[literal] = having.of_literal(literal).size();
        look_at(literal);
    }

    std::vector<Clause> partners;
    while (!waiting.empty()) {
        current.swap(waiting);
        waiting.clear();
        for (const Literal literal : current) {
            is_waiting[literal] = false;
            if (clauses_left[literal] == 0 || clauses_left[negation(literal)] > most_partners)
                continue;
            partners.clear();
            for (const std::uint32_t index : having.of_literal(negation(literal))) {
                if (!is_blocked[index]) partners.push_back(clauses[index]);
            }
            for (const std::uint32_t index : having.of_literal(literal)) {
                pulse.tick(1 + partners.size());
                const auto is_harmless = [&](Clause partner) {
                    return resolve_to_tautology(clauses[index], partner, variable_of(literal));
                };
                if (is_blocked[index] ||
                    !std::all_of(partners.begin(), partners.end(), is_harmless))
                    continue;
                is_blocked[index] = true;
                for (const Literal other : clauses[index]) {
                    if (variable_of(other) >= first_hidden) --clauses_left[other];
                    look_at(negation(other));
                }
            }
        }
    }
    return is_blocked;
}

inline Clauses without_blocked(const Clauses& clauses, Variable first_hidden, Pulse& pulse) {
    const std::vector<char> is_blocked = find_blocked(clauses, first_hidden, pulse);
    return clauses.where([&](std::size_t index) { return !is_blocked[index]; });
}

}  // namespace checker
