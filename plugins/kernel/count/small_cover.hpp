// Where a few elements cover all relations of a component, trying out their values is quicker than
// choosing pivots and asking the cache.

#pragma once

#include "base/closure_table.hpp"

namespace allsat2 {

inline constexpr unsigned most_covering = 6;

// What is left without `cover` is free, whatever values the cover takes.
inline Word count_by_cover(const ClosureTable<1>& table, Bits<1> component, Bits<1> cover) {
    std::array<Word, (1 << most_covering) + 1> branches;
    branches[0] = component.words[0];
    unsigned size = 1;
    cover.for_each([&](unsigned place) {
        const Word self = Word{1} << place;
        const Word after_zero = ~(table[place].above.words[0] | self);
        const Word after_one = ~(table[place].decided_by_one().words[0] | self);
        for (unsigned index = 0, before = size; index < before; ++index) {
            const Word undecided = branches[index];
            const bool splits = undecided & self;
            branches[index] = splits ? undecided & after_zero : undecided;
            branches[size] = undecided & after_one;
            size += splits;
        }
    });
    Word models = 0;
    for (unsigned index = 0; index < size; ++index)
        models += Word{1} << std::popcount(branches[index]);
    return models;
}

// The number of models of a connected component, or 0 if no small cover was found.
inline Word count_if_covered(const ClosureTable<1>& table, Bits<1> component) {
    for (const bool from_the_top : {false, true}) {
        Bits<1> cover = component;
        for (Bits<1> rest = component; !rest.empty();) {
            const unsigned place = from_the_top ? rest.last() : rest.first();
            cover.erase(place);
            rest = (rest & cover) - table[place].related;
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
