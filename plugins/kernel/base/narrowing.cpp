// The parts of narrowing (see narrowing.hpp) that are the same for all sizes of bitset.

#include "base/narrowing.hpp"

#include <cassert>

namespace allsat2 {

Narrowing::Narrowing(WordSpan kept, bool accelerated) : accelerated_(accelerated) {
    assert(kept.size() <= words_.size());
    for (unsigned index = 0; index < kept.size(); ++index) {
        if (kept[index] == 0) continue;
        words_[word_count_++] = {kept[index], index, kept_places_};
        kept_places_ += std::popcount(kept[index]);
    }
}

// The bits of `word` at the places in `mask`, packed together.
Word Narrowing::extract_bits(Word word, Word mask) {
    Word packed = 0;
    for (Word rest = word & mask; rest != 0; rest &= rest - 1) {
        const Word below_lowest = ~rest & (rest - 1);
        packed |= Word{1} << std::popcount(mask & below_lowest);
    }
    return packed;
}

}  // namespace allsat2
