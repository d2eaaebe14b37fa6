// Moves a search to a smaller closure table. Once few elements are undecided, they get the places
// 0, 1, 2, ... in their old order, and sets of them take fewer words.

#pragma once

#include "base/closure_table.hpp"
#include "support/cpu.hpp"

namespace allsat2 {

// From sets of `From` words to sets of `To` words.
template <unsigned From, unsigned To>
class Narrowing {
  public:
    Narrowing(const Bits<From>& kept, bool accelerated) : kept_(kept), accelerated_(accelerated) {
        unsigned first_place = 0;
        for (unsigned index = 0; index < From; ++index) {
            if (kept.words[index] == 0) continue;
            kept_words_[size_++] = {index, first_place};
            first_place += std::popcount(kept.words[index]);
        }
    }

    // The kept members of a set, by their new places.
    Bits<To> operator()(const Bits<From>& wide) const {
        Bits<To> narrow;
        for (const auto [index, first_place] : std::span(kept_words_.data(), size_)) {
            const Word bits = extract_bits(wide.words[index], kept_.words[index]);
            const unsigned word = first_place / word_bits;
            const unsigned shift = first_place % word_bits;
            narrow.words[word] |= bits << shift;
            if (word + 1 < To && shift != 0) narrow.words[word + 1] |= bits >> (word_bits - shift);
        }
        return narrow;
    }

    void copy(const ClosureTable<From>& wide, ClosureTable<To>& narrow) const {
        narrow.clear();
        kept_.for_each([&](unsigned place) {
            const auto& [above, below, related, element] = wide[place];
            narrow.push_back({(*this)(above), (*this)(below), (*this)(related), element});
        });
    }

  private:
    // A word in which some place is kept, and the new place of the first of those.
    struct KeptWord {
        unsigned index;
        unsigned first_place;
    };

    // The bits of `word` at the places in `mask`, packed together.
    Word extract_bits(Word word, Word mask) const {
        if (accelerated_) return extract_bits_accelerated(word, mask);
        Word packed = 0;
        for (Word rest = word & mask; rest != 0; rest &= rest - 1) {
            const Word below_lowest = ~rest & (rest - 1);
            packed |= Word{1} << std::popcount(mask & below_lowest);
        }
        return packed;
    }

    const Bits<From> kept_;
    const bool accelerated_;
    std::array<KeptWord, From> kept_words_;
    unsigned size_ = 0;
};

}  // namespace allsat2
