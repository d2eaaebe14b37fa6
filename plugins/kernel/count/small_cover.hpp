// A shortcut for counting a component of up to 64 elements; base/closure_table.hpp has the
// definitions.
//
// A *cover* is a set of elements without which no two others are related. Where there is a small
// one, trying out its values is quicker than choosing pivots and asking the cache.

#pragma once

#include "base/closure_table.hpp"
#include "support/cpu.hpp"

namespace allsat2 {

// A cover of k elements gives up to 2^k branches.
inline constexpr unsigned most_covering = 6;

// Splits on each element of the cover in turn. What is then undecided in a branch is free.
inline Word count_by_cover(const ClosureTable<1>& table, Bits<1> component, Bits<1> cover) {
    // The undecided elements of each branch, and one spare entry.
    std::array<Word, (1 << most_covering) + 1> branches;
    branches[0] = component.words[0];
    unsigned size = 1;
    cover.for_each([&](unsigned place) {
        const Word self = Word{1} << place;
        const Word after_zero = ~(table[place].above.words[0] | self);
        const Word after_one = ~(table[place].decided_by_one().words[0] | self);
        // A branch in which the element is undecided becomes two. The new one is always written but
        // not always counted, which spares the processor a jump that it could not predict.
        const unsigned size_before = size;
        for (unsigned index = 0; index < size_before; ++index) {
            const Word undecided = branches[index];
            const bool splits = undecided & self;
            branches[index] = splits ? undecided & after_zero : undecided;
            branches[size] = undecided & after_one;
            size += splits;
        }
    });
    Word models = 0;
    for (unsigned index = 0; index < size; ++index) {
        models += Word{1} << std::popcount(branches[index]);
    }
    return models;
}

// The number of models of a connected component, or 0 if no small cover was found.
inline Word count_if_covered(const ClosureTable<1>& table, Bits<1> component) {
    // Greedily gather unrelated elements, from one end and then from the other. The rest is a
    // cover.
    for (const bool from_the_top : {false, true}) {
        Bits<1> cover = component;
        Bits<1> candidates = component;
        while (!candidates.empty()) {
            const unsigned place = from_the_top ? candidates.last() : candidates.first();
            cover.erase(place);
            candidates = (candidates & cover) - table[place].related;
        }
        if (cover.size() <= most_covering) return count_by_cover(table, component, cover);
    }
    return 0;
}

ALLSAT2_ACCELERATED inline Word count_if_covered_accelerated(const ClosureTable<1>& table,
                                                             Bits<1> component) {
    return count_if_covered(table, component);
}

}  // namespace allsat2
