#pragma once

#include <optional>

#include "support/lists.hpp"
#include "support/literal.hpp"

namespace allsat2 {

// The neighbours of each vertex of a connected graph, sorted.
using Graph = Lists<Variable>;

// Orders in which to eliminate a graph's vertices. Each defines a tree decomposition.
using Order = std::vector<Variable>;

// Always the vertex whose neighbours lack the fewest edges; good for trees and irregular graphs.
// If only vertices of over `most_neighbours` are left, it gives up and returns fewer than all.
// A `seed` other than 0 blurs the choice a little.
Order least_fill_order(const Graph&, unsigned most_neighbours, std::uint32_t seed, Heartbeat&);

// From one end of the graph to the other; good for grids and layers.
Order sweep_order(const Graph&, Heartbeat&);

}  // namespace allsat2
