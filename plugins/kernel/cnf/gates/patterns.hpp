// The patterns of clauses that gates leave behind. For definitions, see structure.hpp.

#pragma once

#include "cnf/gates/structure.hpp"

namespace allsat2 {

// The definitions that could be: a variable may have several, and they may go round in circles.
struct Candidates {
    Definitions definitions;
    // Whether the same clauses could define another of their variables, as those of a parity do.
    std::vector<std::uint8_t> is_reversible;
};

// Conjunctions of any length, and small functions such as parities, multiplexers and majorities.
Candidates find_candidates(const Lists<Literal>& clauses, std::size_t variables, Heartbeat&);

struct FoundParities {
    Lists<Literal> parities;           // An odd number of each are true.
    std::vector<std::uint8_t> covers;  // by clause, whether one of them says it
};

FoundParities find_parities(const Lists<Literal>& clauses, Heartbeat&);

}  // namespace allsat2
