// Estimates the number of models of a set of elements, in a few operations for each element.
// closure_table.hpp has the definitions.
//
// A model is known by its maximal 1s, and those can be any elements of which no two are related. So
// a *clique* of k elements, all related, has k + 1 models. The estimate is the geometric mean of
// two that are both exact for a set of separate cliques:
// - The product over a greedy cover by cliques. It is too high, and jumps as the set changes.
// - The product over the elements, each taken to lie in a clique with all that it is related to. It
//   changes smoothly, but is far too low for a flat poset.

#pragma once

#include <vector>

#include "support/bits.hpp"
#include "support/cpu.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

class ModelEstimate {
  public:
    // A logarithm to base 2, in units of 1 / one_bit. All arithmetic is on integers, so that every
    // machine makes the same choices.
    using Log = std::uint64_t;
    static constexpr unsigned fraction_bits = 20;
    static constexpr Log one_bit = Log{1} << fraction_bits;

    // `related_sets` are those of ClosureBuilder, for so many members.
    ModelEstimate(std::vector<Word> related_sets, std::size_t members, bool accelerated);

    // The length of a set of places.
    std::size_t words() const { return words_; }

    Log log_of_models(WordSpan places, Heartbeat&) const;

    // Roughly 2 to this power, but at most 2^most_bits, which is beyond all that could be searched.
    static constexpr unsigned most_bits = 40;
    static std::uint64_t power_of_two(Log);

  private:
    struct SparseSet;

    Log mean_of_both(const SparseSet&) const;
    ALLSAT2_ACCELERATED Log mean_of_both_accelerated(const SparseSet&) const;
    Log by_cliques(const SparseSet&) const;
    Log by_degrees(const SparseSet&) const;
    const Word* related_to(std::size_t place) const { return &related_sets_[place * words_]; }

    const std::vector<Word> related_sets_;
    const std::size_t words_;
    const bool accelerated_;
    std::vector<Log> shares_;  // by degree d: each element's share in a clique of d + 1
};

}  // namespace allsat2
