// The maximal models of a 2-CNF are the maximal independent sets of a graph.
//
// Call a column *high* if it is 1; or, for the minimal models, if it is 0. Two columns *conflict*
// if no model has both high. In a 2-CNF with a model, literals that are possible in pairs are
// possible together. So the greatest sets of high columns are those without a conflict to which no
// possible column can be added. That holds under a projection too.

#pragma once

#include <optional>
#include <string>

#include "two_cnf/formula/base.hpp"

namespace allsat2 {

struct ConflictGraph {
    // The vertices are the columns that can be high and have a conflict. A minimal model's are
    // switched, so that a vertex is high if it is 1.
    std::vector<Column> columns;
    Lists<std::uint32_t> neighbours;
    // With all vertices low. The other columns are the same in all extreme models.
    std::string pattern;
    // Sets with fewer vertices are not wanted, and a search may leave them out.
    std::size_t least_size = 0;

    std::uint32_t vertices() const { return static_cast<std::uint32_t>(columns.size()); }
};

// Nothing if there is no model. Throws std::bad_alloc if it outgrows `most_bytes`.
std::optional<ConflictGraph> find_conflicts(const Input&, bool maximal, std::size_t most_bytes,
                                            Heartbeat&);

// Clauses as in DIMACS, over the variables that the columns show, whose models are the extreme
// ones: no two neighbours are high, and each vertex is high or has a high neighbour.
std::vector<std::int32_t> as_clauses(const ConflictGraph&, std::span<const std::int32_t> shown);

}  // namespace allsat2
