// Finds the components of a base (see components.hpp) breadth first.

#include "two_cnf/formula/components.hpp"

#include <algorithm>
#include <cassert>

namespace allsat2 {

template <class Visit>
void ComponentCursor::for_each_neighbour(Element element, Visit visit) {
    for (const bool value : {false, true}) {
        for (const Literal head : base_.implications[Literal::of(element, value).code]) {
            heartbeat_.tick();
            if (!assignment_.decided(head.variable())) visit(head.variable());
        }
    }
}

bool ComponentCursor::advance() {
    for (; next_start_ < base_.elements(); ++next_start_) {
        if (assignment_.decided(next_start_) || places_[next_start_] != none) continue;
        gather_from(next_start_);
        return true;
    }
    return false;
}

void ComponentCursor::gather_from(Element start) {
    assert(!assignment_.decided(start) && places_[start] == none);
    members_.clear();
    arcs_ = 0;
    const auto reach = [&](Element element) {
        if (places_[element] != none) return;
        places_[element] = 0;  // Any place marks it as reached, until the members are sorted.
        members_.push_back(element);
    };
    reach(start);
    for (std::size_t next = 0; next < members_.size(); ++next) {
        for_each_neighbour(members_[next], [&](Element neighbour) {
            ++arcs_;
            reach(neighbour);
        });
    }
    std::sort(members_.begin(), members_.end());
    for (std::uint32_t place = 0; place < members_.size(); ++place) {
        places_[members_[place]] = place;
    }
}

// A single element can have no arc but a loop, which would forbid its 1.
bool ComponentCursor::is_free_element() const { return members_.size() == 1 && arcs_ == 0; }

// A 0 implies only along the poset, and each such arc has a twin in the other direction.
bool ComponentCursor::is_mostly_poset() const {
    std::size_t poset_arcs = 0;
    for (const Element member : members_) {
        for (const Literal head : base_.implications[Literal::of(member, false).code]) {
            if (!assignment_.decided(head.variable())) poset_arcs += 2;
        }
    }
    assert(poset_arcs <= arcs_);
    return poset_arcs > arcs_ - poset_arcs;
}

Lists<std::uint32_t> ComponentCursor::graph() {
    Lists<std::uint32_t> graph(members_.size(), heartbeat_, [&](auto add) {
        for (const Element member : members_) {
            for_each_neighbour(member, [&](Element neighbour) {
                if (neighbour != member) add(places_[member], places_[neighbour]);
            });
        }
    });
    graph.sort_and_remove_repeats(heartbeat_);
    return graph;
}

}  // namespace allsat2
