// Tells puzzles from other formulas. Their models share little, and learnt clauses hardly help. So
// plain splitting is the fastest way to count them, and deserves more time than d4 or Ganak.

#pragma once

#include "cnf/formula/cnf.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// Whether each literal of the clause implies that all its others are false.
inline bool allows_only_one(LiteralSpan clause, const Implications& implied, Heartbeat& heartbeat) {
    return std::ranges::all_of(clause, [&](Literal literal) {
        heartbeat.tick(clause.size());
        return std::ranges::all_of(clause, [&](Literal other) {
            return other == literal || std::ranges::binary_search(implied[literal.code], ~other);
        });
    });
}

// Whether nearly all variables are in such clauses.
inline bool is_puzzle(const Cnf& cnf, Heartbeat& heartbeat) {
    Implications implied = implications_of(cnf, heartbeat);
    implied.sort_and_remove_repeats(heartbeat);
    std::vector<std::uint8_t> is_rigid(cnf.variables());
    for (ClauseId clause = 0; clause < cnf.clauses.size(); ++clause) {
        if (!allows_only_one(cnf.clauses[clause], implied, heartbeat)) continue;
        for (const Literal literal : cnf.clauses[clause]) is_rigid[literal.variable()] = true;
    }
    return tuning::cnf_count::variables_for_an_exception * std::ranges::count(is_rigid, false) <
           std::ssize(is_rigid);
}

}  // namespace allsat2
