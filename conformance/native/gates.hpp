// A short proof that the rows of a projected circuit hold only models.
//
// The clauses of a circuit's gates are blocked, and so can be satisfied whatever its inputs are.
// So a row is sound if, with those clauses, it implies all the others. That takes one SAT call,
// however large the row.

#pragma once

#include "blocked.hpp"
#include "member_search.hpp"

namespace checker {

// For each row, whether it is proved. It goes through the rows until the proof fails for one, which
// says nothing against that row.
inline std::vector<bool> prove_by_gates(const Rows& rows, const Clauses& clauses, Pulse& pulse) {
    Solver solver(std::max<std::size_t>(clauses.variable_limit(), rows.width()), pulse);
    // A unit asks for the value of an output, and would hold back the gates below it.
    const Clauses longer = clauses.where([&](auto at) { return clauses[at].size() > 1; });
    const auto is_gate = find_blocked(longer, static_cast<Variable>(rows.width()), pulse);
    Literals another_is_false;
    for (std::size_t at = 0; at < clauses.size(); ++at) {
        if (clauses[at].size() == 1) another_is_false.push_back(negation(clauses[at][0]));
    }
    for (std::size_t at = 0; at < longer.size(); ++at) {
        if (is_gate[at]) {
            solver.add_clause(longer[at]);
        } else {
            another_is_false.push_back(solver.new_falsifier(longer[at]));
        }
    }
    solver.add_clause(another_is_false);
    return MemberSearch(rows, solver, std::vector<bool>(rows.size()), pulse).is_refuted;
}

}  // namespace checker
