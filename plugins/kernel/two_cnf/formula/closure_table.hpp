// The base as bitsets, for searches on a few thousand elements at most. base.hpp has the
// definitions.
//
// An element's *closure* is what deciding it decides among the others. Two elements are *related*
// if a value of one decides the other, and a *component* is a connected part of that relation.
// Within a table, an element is known by its *place*, the index of its closure.

#pragma once

#include <algorithm>
#include <vector>

#include "support/bits.hpp"
#include "support/tuning.hpp"
#include "two_cnf/formula/base.hpp"

namespace allsat2 {

inline constexpr unsigned most_closure_words =
    std::max(tuning::two_cnf_rows::most_words, tuning::two_cnf_count::most_words);

// Sets of places. None holds the element itself.
template <unsigned Words>
struct Closure {
    Bits<Words> above;    // become 0 when it is 0 (rule R1 of §2.4)
    Bits<Words> below;    // become 1 when it is 1 (rule R2)
    Bits<Words> related;  // these two, and those that become 0 when it is 1 (rule R2)
    Element element;

    // With the doomed filter gone, an element above this one is never decided by its 1.
    Bits<Words> decided_by_one() const { return related - above; }
};

template <unsigned Words>
using ClosureTable = std::vector<Closure<Words>>;

template <unsigned Words>
Bits<Words> related_to_any(const ClosureTable<Words>& table, const Bits<Words>& places) {
    Bits<Words> related;
    places.for_each([&](unsigned place) { related = related | table[place].related; });
    return related;
}

// The component of the first of `places`, within them, found breadth first.
template <unsigned Words>
Bits<Words> component_of_first(const ClosureTable<Words>& table, const Bits<Words>& places) {
    Bits<Words> frontier;
    frontier.insert(places.first());
    Bits<Words> outside = places - frontier;
    while (!frontier.empty() && !outside.empty()) {
        frontier = related_to_any(table, frontier) & outside;
        outside = outside - frontier;
    }
    return places - outside;
}

}  // namespace allsat2
