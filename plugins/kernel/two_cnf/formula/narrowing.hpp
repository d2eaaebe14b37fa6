// Moves a search to a smaller closure table. Once few elements are undecided, those are *kept* and
// get the places 0, 1, 2, ... in their old order, so that sets of them take fewer words.

#pragma once

#include <array>
#include <cassert>
#include <span>

#include "support/cpu.hpp"
#include "two_cnf/formula/closure_table.hpp"

namespace allsat2 {

// There are many pairs of sizes. For the sake of compile time, little here depends on them.
class Narrowing {
  public:
    // `kept` are the words of a set of places.
    Narrowing(WordSpan kept, bool accelerated) : accelerated_(accelerated) { keep(kept, 0); }

    // Starts anew. `kept` are the words of a set from number `first_index` on.
    void keep(WordSpan kept, unsigned first_index);

    // The kept members of a set, by their new places.
    template <unsigned To, unsigned From>
    Bits<To> narrow_set(const Bits<From>& wide) const {
        assert(kept_places_ <= Bits<To>::capacity);
        Bits<To> narrow;
        for (const KeptWord& word : kept_words()) pack(word, wide, narrow);
        return narrow;
    }

    template <unsigned From, unsigned To>
    void narrow_table(const ClosureTable<From>& wide, ClosureTable<To>& narrow) const {
        assert(kept_places_ <= Bits<To>::capacity);
        narrow.resize(kept_places_);
        auto next = narrow.begin();
        for (const KeptWord& word : kept_words()) {
            for (Word rest = word.mask; rest != 0; rest &= rest - 1) {
                const unsigned place = word.index * word_bits + std::countr_zero(rest);
                *next++ = narrow_closure<To>(wide[place]);
            }
        }
    }

    // The way back: writes the words of a set by its old places, from the first to the last that
    // is not 0. `wide` must have room for the words that were kept.
    struct WordRange {
        unsigned first_index;
        unsigned size;
    };
    template <unsigned Words>
    WordRange widen_set(const Bits<Words>& narrow, Word* wide) const {
        assert(!narrow.empty() && narrow.last() < kept_places_);
        WordRange range{0, 0};
        for (const KeptWord& word : kept_words()) {
            const Word bits = unpack(word, narrow);
            if (bits == 0) continue;
            if (range.size == 0) range.first_index = word.index;
            while (range.first_index + range.size < word.index) wide[range.size++] = 0;
            wide[range.size++] = bits;
        }
        return range;
    }

  private:
    // A word in which some places are kept.
    struct KeptWord {
        Word mask;
        unsigned index;
        unsigned first_new_place;
    };

    std::span<const KeptWord> kept_words() const { return {words_.data(), word_count_}; }

    template <unsigned To, unsigned From>
    Closure<To> narrow_closure(const Closure<From>& wide) const {
        Closure<To> narrow{{}, {}, {}, wide.element};
        for (const KeptWord& word : kept_words()) {
            pack(word, wide.above, narrow.above);
            pack(word, wide.below, narrow.below);
            pack(word, wide.related, narrow.related);
        }
        return narrow;
    }

    // Adds the kept bits of one word of `wide` to `narrow`, where they may straddle two words.
    template <unsigned From, unsigned To>
    void pack(const KeptWord& word, const Bits<From>& wide, Bits<To>& narrow) const {
        const Word bits = accelerated_ ? extract_bits_accelerated(wide.words[word.index], word.mask)
                                       : extract_bits(wide.words[word.index], word.mask);
        // Naming the case of one word lets the compiler keep `narrow` in a register.
        const unsigned target = To == 1 ? 0 : word.first_new_place / word_bits;
        const unsigned shift = word.first_new_place % word_bits;
        narrow.words[target] |= bits << shift;
        if (target + 1 < To && shift != 0) narrow.words[target + 1] |= bits >> (word_bits - shift);
    }

    // One word of the wide set that `narrow` stands for.
    template <unsigned Words>
    Word unpack(const KeptWord& word, const Bits<Words>& narrow) const {
        const unsigned source = Words == 1 ? 0 : word.first_new_place / word_bits;
        const unsigned shift = word.first_new_place % word_bits;
        Word bits = narrow.words[source] >> shift;
        if (source + 1 < Words && shift != 0) {
            bits |= narrow.words[source + 1] << (word_bits - shift);
        }
        return accelerated_ ? deposit_bits_accelerated(bits, word.mask)
                            : deposit_bits(bits, word.mask);
    }

    static Word extract_bits(Word word, Word mask);
    static Word deposit_bits(Word packed, Word mask);

    const bool accelerated_;
    std::array<KeptWord, most_closure_words> words_;
    unsigned word_count_ = 0;
    unsigned kept_places_ = 0;
};

}  // namespace allsat2
