// The steps of a count on bitsets that do not depend on what it records: choosing a pivot, finding
// the components of a branch, and naming one for the cache. two_cnf/formula/closure_table.hpp has
// the definitions.

#pragma once

#include <algorithm>
#include <cassert>

#include "support/tuning.hpp"
#include "two_cnf/formula/narrowing.hpp"

namespace allsat2 {

constexpr std::uint64_t steps_of_a_decision(std::size_t component_size, std::size_t words) {
    return tuning::two_cnf_count::least_steps_of_a_decision +
           component_size * words / tuning::two_cnf_count::scanned_words_in_a_step;
}

// A decision whose 1-branch is taken first, and how many elements each branch leaves undecided.
struct OpenDecision {
    unsigned undecided_after_one;
    unsigned undecided_after_zero;
    bool one_is_done;
};

// The element with the largest product of how many its 0 decides and how many its 1 decides.
template <unsigned Words>
unsigned dynamic_pivot(const ClosureTable<Words>& table, const Bits<Words>& component) {
    // The score goes in the high half of a word, and the place, inverted, in the low half. One
    // maximum then finds the first of the best places, without a jump that could be mispredicted.
    Word best = 0;
    component.for_each([&](unsigned place) {
        const unsigned above = (table[place].above & component).size();
        const unsigned related = (table[place].related & component).size();
        const Word score = (1 + above) * (1 + related - above);
        best = std::max(best, (score << (word_bits / 2)) | ~place);
    });
    return ~static_cast<std::uint32_t>(best);
}

template <unsigned Words>
ALLSAT2_ACCELERATED unsigned dynamic_pivot_accelerated(const ClosureTable<Words>& table,
                                                       const Bits<Words>& component) {
    return dynamic_pivot(table, component);
}

// What is left of a component when its pivot has this value.
template <unsigned Words>
Bits<Words> undecided_after(const ClosureTable<Words>& table, const Bits<Words>& component,
                            unsigned pivot, bool value) {
    assert(component.contains(pivot));
    Bits<Words> undecided =
        component - (value ? table[pivot].decided_by_one() : table[pivot].above);
    undecided.erase(pivot);
    return undecided;
}

// The undecided elements of a branch, to be taken one component at a time.
template <unsigned Words>
struct Unvisited {
    Bits<Words> elements;
    // Each component has at least one of these. So a search that has reached them all can stop,
    // which in a large component it mostly does after a few elements.
    Bits<Words> seeds;

    // The component was connected, so each part of what is left is related to a decided element.
    // Those serve as seeds, unless so many were decided that finding them takes long.
    void start(const ClosureTable<Words>& table, const Bits<Words>& component, unsigned pivot,
               bool value) {
        elements = undecided_after(table, component, pivot, value);
        const Bits<Words> decided = component - elements;
        seeds = decided.size() > tuning::two_cnf_count::most_to_trace
                    ? elements
                    : elements & related_to_any(table, decided);
    }

    ALLSAT2_ACCELERATED void start_accelerated(const ClosureTable<Words>& table,
                                               const Bits<Words>& component, unsigned pivot,
                                               bool value) {
        start(table, component, pivot, value);
    }

    // Removes a component into `component`, and returns its size.
    unsigned take(const ClosureTable<Words>& table, Bits<Words>& component) {
        assert(!seeds.empty() && (seeds - elements).empty());
        Bits<Words> frontier;
        frontier.insert(seeds.last());
        Bits<Words> outside = elements - frontier;
        while (!frontier.empty()) {
            Bits<Words> unreached = outside;
            const bool is_last = frontier.any_of([&](unsigned place) {
                unreached = unreached - table[place].related;
                return (seeds & unreached).empty();
            });
            if (is_last) {
                outside = {};
                break;
            }
            frontier = outside - unreached;
            outside = unreached;
        }
        component = elements - outside;
        elements = outside;
        seeds = seeds & outside;
        assert((component - component_of_first(table, component)).empty());
        assert((related_to_any(table, component) & elements).empty());
        return component.size();
    }

    ALLSAT2_ACCELERATED unsigned take_accelerated(const ClosureTable<Words>& table,
                                                  Bits<Words>& component) {
        return take(table, component);
    }
};

// Makes the cache's keys. A component must have the same key in every narrowing of the table. So a
// key is a set of places in the widest table, without the empty words at its ends. A label in front
// says where it starts.
class ComponentKey {
  public:
    static constexpr std::size_t labels = most_closure_words;

    void use_labels_from(Word first_label) { first_label_ = first_label; }

    // `origin` leads from the widest table to the component's table. Valid until the next call.
    template <unsigned Words>
    WordSpan of(const Bits<Words>& component, const Narrowing& origin) {
        range_ = origin.widen_set(component, &words_[1]);
        words_[0] = first_label_ + range_.first_index;
        return {words_.data(), 1 + range_.size};
    }

    // Makes `origin` lead to a table of just the component of the latest key.
    void narrow_to_latest(Narrowing& origin) const {
        origin.keep({&words_[1], range_.size}, range_.first_index);
    }

  private:
    Word first_label_;
    Narrowing::WordRange range_;
    std::array<Word, 1 + most_closure_words> words_;
};

}  // namespace allsat2
