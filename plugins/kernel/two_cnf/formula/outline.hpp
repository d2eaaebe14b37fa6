// What `allsat2 explain` says of a 2-CNF. It follows the paper to the letter, as the backend
// `aii-paper` does: the searches switch other variables, and doom more. See base.hpp for the terms.

#pragma once

#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// Variables are DIMACS ids, in rising order.
struct Outline {
    std::vector<std::int32_t> switched;
    // The elements of several variables, by their first.
    std::vector<std::vector<std::int32_t>> cycles;
    // The variables of the filter above the elements that have an edge inside (§4.2.1).
    std::vector<std::int32_t> doomed;
    // Of the base without that filter.
    std::size_t elements = 0, relations = 0, edges = 0;
    // Whether the clauses of two literals can all be made negative, or all mixed (§5.3).
    bool is_renamable_to_negative = false, is_renamable_to_mixed = false;
};

// The input must be a 2-CNF that shows all its variables. Empty if it has no model.
std::optional<Outline> outline_of(const Input&, Heartbeat&);

}  // namespace allsat2
