// The *components* of a base: the connected parts of its undecided elements, joined by the poset
// and the graph alike. They are independent, so their counts multiply.

#pragma once

#include <span>
#include <vector>

#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// Stands on one component at a time, in the order of their first elements.
class ComponentCursor {
  public:
    // The assignment must be the same at every call.
    ComponentCursor(const Base& base, const Assignment& assignment, Heartbeat& heartbeat)
        : base_(base),
          assignment_(assignment),
          heartbeat_(heartbeat),
          places_(base.elements(), none) {}

    // Moves to the next component, or returns false if there is none.
    bool advance();

    // In rising order.
    std::span<const Element> members() const { return members_; }
    // Among the members, each counted from both ends.
    std::size_t arcs() const { return arcs_; }
    // Whether more of its arcs belong to the poset than to the graph.
    bool is_mostly_poset() const;
    // Whether it is a single element, which can be 0 or 1.
    bool is_free_element() const;

    // The sorted neighbours of each member, all by their places in members().
    Lists<std::uint32_t> graph();

  private:
    template <class Visit>
    void for_each_neighbour(Element, Visit);
    void gather_from(Element start);

    const Base& base_;
    const Assignment& assignment_;
    Heartbeat& heartbeat_;
    Element next_start_ = 0;
    std::vector<Element> members_;
    std::size_t arcs_ = 0;
    std::vector<std::uint32_t> places_;  // by element: its place in its component, once gathered
};

}  // namespace allsat2
