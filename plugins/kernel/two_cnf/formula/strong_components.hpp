// The strong components of a 2-CNF's implications (§4.1): the greatest sets of literals that all
// imply each other.

#pragma once

#include <vector>

#include "two_cnf/formula/assignment.hpp"

namespace allsat2 {

struct StrongComponents {
    // By literal code; `none` for decided variables. If a → b, then number[a] >= number[b].
    std::vector<std::uint32_t> number;
    // The undecided literals, by rising component number.
    std::vector<Literal> order;
};

// With `zeros_first`, all that negative literals imply gets the lowest numbers.
StrongComponents find_strong_components(const Implications&, const Assignment&, Heartbeat&,
                                        bool zeros_first = false);

}  // namespace allsat2
