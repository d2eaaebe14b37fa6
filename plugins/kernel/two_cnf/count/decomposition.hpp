// A *decomposition* is a tree with a node for each element of a component, in which every arc of
// the base joins an element to one of its ancestors. So once a node and its ancestors are decided,
// the subtrees of its children are independent.
//
// A subtree's *separator* is the ancestors that it has arcs to, and its *frontier* is its own nodes
// that have those arcs. The tree's *width* is the size of its largest separator.

#pragma once

#include <optional>

#include "support/count/elimination_order.hpp"
#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// Nodes are numbered from the leaves up; the root is last.
struct Decomposition {
    std::vector<Element> elements;  // by node
    Lists<std::uint32_t> children;
    // For each node, a few elements whose states say what is left of its subtree: its
    // separator or its frontier. Empty where caching does not pay.
    Lists<Element> keys;
    // A rough bound on the steps that a count along this tree takes.
    std::uint64_t cost = 0;
};

// In all of these, the graph's vertices stand for `elements`.

// The tree of an order. None if it is wider than `most_width`.
std::optional<Decomposition> decompose_along(const EliminationOrder&, const ConstraintGraph&,
                                             std::span<const Element> elements, unsigned most_width,
                                             Heartbeat&);

// The best tree found in a time that is small beside its cost. None if every tree found is wider
// than `most_width`, unless `insist` is set.
std::optional<Decomposition> decompose(const ConstraintGraph&, std::span<const Element> elements,
                                       unsigned most_width, bool insist, Heartbeat&);

}  // namespace allsat2
