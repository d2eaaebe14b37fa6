// The narrowest level of BitsetCounter, where only a number is wanted. A component of up to 64
// elements is one word, and so is its count. Most decisions fall here, and a plain recursion on
// words makes them much cheaper. two_cnf/formula/closure_table.hpp has the definitions.
//
// A *cover* is a set of elements without which no two others are related. Where there is a small
// one, trying out its values is quicker than choosing pivots and asking the cache.

#pragma once

#include <cassert>

#include "support/count/cache.hpp"
#include "support/tuning.hpp"
#include "two_cnf/count/bitset_steps.hpp"
#include "two_cnf/count/effort.hpp"

namespace allsat2 {

// Splits on each element of the cover in turn. What is then undecided in a branch is free.
inline Word count_by_cover(const ClosureTable<1>& table, Bits<1> component, Bits<1> cover) {
    assert(cover.size() <= tuning::two_cnf_count::most_covering && (cover - component).empty());
    assert((related_to_any(table, component - cover) & (component - cover)).empty());

    // The undecided elements of each branch, and one spare entry.
    std::array<Word, (1 << tuning::two_cnf_count::most_covering) + 1> branches;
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
        if (cover.size() <= tuning::two_cnf_count::most_covering) {
            return count_by_cover(table, component, cover);
        }
    }
    return 0;
}

class WordCounter {
  public:
    // `origin` leads from the widest table to this one.
    WordCounter(const ClosureTable<1>& table, const Narrowing& origin, bool ordered,
                ComponentKey& key, Cache& cache, Effort& effort)
        : table_(table),
          origin_(origin),
          ordered_(ordered),
          key_(key),
          cache_(cache),
          effort_(effort) {}

    // The component is connected, and so has at most 2^63 + 1 models.
    Word count(Bits<1> component, bool accelerated) {
        assert((component - component_of_first(table_, component)).empty());
        const Word models = accelerated ? count_if_covered_accelerated(component)
                                        : count_if_covered(table_, component);
        if (models != 0) return models;
        return accelerated ? decide_accelerated(component, 0) : decide_portable(component, 0);
    }

  private:
    struct Branch {
        Bits<1> unvisited;
        Word models;  // of the rest
    };

    ALLSAT2_ACCELERATED Word count_if_covered_accelerated(Bits<1> component) {
        return count_if_covered(table_, component);
    }
    ALLSAT2_ACCELERATED ALLSAT2_APART Word decide_accelerated(Bits<1> component, unsigned depth) {
        return decide<&WordCounter::decide_accelerated>(component, depth);
    }
    Word decide_portable(Bits<1> component, unsigned depth) {
        return decide<&WordCounter::decide_portable>(component, depth);
    }

    // `recurse` is the one of the two functions above that is running.
    template <auto recurse>
    Word decide(Bits<1> component, unsigned depth) {
        const unsigned size = component.size();
        effort_.spend(steps_of_a_decision(size, 1));
        const std::uint64_t spent_before = effort_.spent();
        const unsigned pivot = ordered_ && size > tuning::two_cnf_count::most_without_order
                                   ? component.last()
                                   : dynamic_pivot(table_, component);
        const bool zero_first = effort_.zero_first(depth);
        const Branch first = start_branch(undecided_after(table_, component, pivot, !zero_first));
        const Branch second = start_branch(undecided_after(table_, component, pivot, zero_first));
        Word models = finish_branch<recurse>(first, depth + 1);
        models += finish_branch<recurse>(second, depth + 1);
        cache_.store(key_.of(component, origin_), {&models, 1}, effort_.spent() - spent_before);
        return models;
    }

    // What is not free is mostly one component, so its place in the cache is fetched ahead.
    Branch start_branch(Bits<1> undecided) {
        const Bits<1> unvisited = undecided & related_to_any(table_, undecided);
        if (unvisited.size() > tuning::two_cnf_count::most_without_prefetch) {
            cache_.prefetch(key_.of(unvisited, origin_));
        }
        return {unvisited, Word{1} << (undecided - unvisited).size()};
    }

    template <auto recurse>
    Word finish_branch(Branch branch, unsigned depth) {
        auto& [unvisited, models] = branch;
        while (!unvisited.empty()) {
            const Bits<1> component = component_of_first(table_, unvisited);
            unvisited = unvisited - component;
            Word factor = count_if_covered(table_, component);
            const auto use = [&](WordSpan known) { factor = known[0]; };
            if (factor == 0 && !cache_.find(key_.of(component, origin_), use)) {
                factor = (this->*recurse)(component, depth);
            }
            models *= factor;
        }
        return models;
    }

    const ClosureTable<1>& table_;
    const Narrowing& origin_;
    const bool ordered_;
    ComponentKey& key_;
    Cache& cache_;
    Effort& effort_;
};

}  // namespace allsat2
