// To *eliminate* a vertex is to join its neighbours pairwise, and remove it. The new edges are its
// *fill*. An order in which to eliminate all vertices defines a tree decomposition (see
// two_cnf/count/decomposition.hpp), which is the better the fewer neighbours each vertex has at its
// turn.

#pragma once

#include <span>
#include <vector>

#include "support/lists.hpp"

namespace allsat2 {

using Vertex = std::uint32_t;

// The sorted neighbours of each vertex. Two vertices are neighbours if they share a constraint.
using ConstraintGraph = Lists<Vertex>;

using EliminationOrder = std::vector<Vertex>;

// By vertex, its place in the order. Those that the order lacks share the place after its last.
std::vector<std::uint32_t> places_in(std::span<const Vertex> order, std::size_t vertices);

// For assertions: whether the order has each vertex once.
bool is_complete(const EliminationOrder&, const ConstraintGraph&);

// Always the vertex of least fill; good for trees and irregular graphs.
// If only vertices of over `most_neighbours` are left, it gives up and returns fewer than all.
// A `seed` other than 0 blurs the choice a little.
EliminationOrder least_fill_order(const ConstraintGraph&, unsigned most_neighbours,
                                  std::uint32_t seed, Heartbeat&);

// Appends the vertices that an order lacks, the hubs at the very end.
void complete_order(EliminationOrder&, const ConstraintGraph&);

// From one end of the graph to the other; good for grids and layers.
EliminationOrder sweep_order(const ConstraintGraph&, Heartbeat&);

// For a graph whose vertices are numbered in a shelling: another shelling, which climbs as far as
// it can before it starts low down again. Good for deep posets, whose chains have few states.
EliminationOrder climbing_order(const ConstraintGraph&, Heartbeat&);

// Towards `goal`, with a front that is smoothed; good for graphs that come from geometry.
EliminationOrder smooth_sweep_order(const ConstraintGraph&, Vertex goal, Heartbeat&);

}  // namespace allsat2
