#pragma once

#include "base/base.hpp"
#include "count/elimination_order.hpp"

namespace allsat2 {

// A tree over the elements of one component, in which every arc of the base joins an element to
// one of its ancestors. Once the ancestors of a node are decided, its subtrees are independent.
// Nodes are numbered from the leaves up; the root is last.
struct Decomposition {
    std::vector<Element> elements;
    Lists<std::uint32_t> children;
    // For each node, a few elements whose states say what is left of its subtree: either the
    // ancestors next to it, or its own elements next to them. Empty where caching does not pay.
    Lists<Element> keys;
    // A rough bound on the steps that a count along this tree takes.
    std::uint64_t cost = 0;
    // Whether the tree is likely to beat dynamic pivots.
    bool promising = false;
};

// The best tree found for the graph on `elements`. None if every tree found has a subtree next to
// more than `most_width` ancestors, unless `insist` is set.
std::optional<Decomposition> decompose(const Graph&, std::span<const Element> elements,
                                       std::size_t poset_height, unsigned most_width, bool insist,
                                       Heartbeat&);

}  // namespace allsat2
