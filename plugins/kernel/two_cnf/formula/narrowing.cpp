// The parts of narrowing (see narrowing.hpp) that are the same for all sizes of bitset.

#include "two_cnf/formula/narrowing.hpp"

#include <cassert>

namespace allsat2 {

void Narrowing::keep(WordSpan kept, unsigned first_index) {
    assert(kept.size() <= words_.size());
    word_count_ = 0;
    kept_places_ = 0;
    for (unsigned index = 0; index < kept.size(); ++index) {
        if (kept[index] == 0) continue;
        words_[word_count_++] = {kept[index], first_index + index, kept_places_};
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

// The low bits of `packed`, spread over the places in `mask`.
Word Narrowing::deposit_bits(Word packed, Word mask) {
    Word word = 0;
    for (Word rest = mask; rest != 0 && packed != 0; rest &= rest - 1, packed >>= 1) {
        const Word lowest = rest & (~rest + 1);
        word |= lowest * (packed & 1);
    }
    return word;
}

}  // namespace allsat2
