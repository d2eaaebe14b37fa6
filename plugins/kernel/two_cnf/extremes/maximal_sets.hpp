// The maximal independent sets of a conflict graph (see conflict_graph.hpp), each as a row. It
// holds the graph as a matrix of bits.

#pragma once

#include <memory>

#include "support/rows/row_maker.hpp"
#include "two_cnf/extremes/conflict_graph.hpp"

namespace allsat2 {

// The graph and the heartbeat must outlive the result.
std::unique_ptr<RowMaker> list_maximal_sets(const ConflictGraph&, Heartbeat&);

// About how many nodes that search has. It is the same in every run.
double estimate_search_nodes(const ConflictGraph&, Heartbeat&);

}  // namespace allsat2
