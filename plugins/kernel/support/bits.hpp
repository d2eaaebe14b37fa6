#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace allsat2 {

using Word = std::uint64_t;
inline constexpr unsigned word_bits = 64;

// A set of numbers below 64 * Words. Unlike std::bitset, it can list its members quickly.
template <unsigned Words>
struct Bits {
    static constexpr unsigned capacity = Words * word_bits;

    std::array<Word, Words> words{};

    // The numbers below `size`.
    static Bits first_few(unsigned size) {
        Bits set;
        for (unsigned index = 0; index < size / word_bits; ++index) set.words[index] = ~Word{0};
        if (size % word_bits) set.words[size / word_bits] = (Word{1} << size % word_bits) - 1;
        return set;
    }

    void insert(unsigned member) { words[member / word_bits] |= Word{1} << member % word_bits; }
    void erase(unsigned member) { words[member / word_bits] &= ~(Word{1} << member % word_bits); }
    bool contains(unsigned member) const {
        return words[member / word_bits] >> member % word_bits & 1;
    }

    bool empty() const {
        Word any = 0;
        for (const Word word : words) any |= word;
        return any == 0;
    }

    unsigned size() const {
        unsigned members = 0;
        for (const Word word : words) members += std::popcount(word);
        return members;
    }

    // The set must not be empty.
    unsigned first() const {
        unsigned index = 0;
        while (index + 1 < Words && words[index] == 0) ++index;
        return index * word_bits + std::countr_zero(words[index]);
    }

    unsigned last() const {
        unsigned index = Words - 1;
        while (index > 0 && words[index] == 0) --index;
        return index * word_bits + std::bit_width(words[index]) - 1;
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for (unsigned index = 0; index < Words; ++index) {
            for (Word rest = words[index]; rest != 0; rest &= rest - 1) {
                visit(index * word_bits + std::countr_zero(rest));
            }
        }
    }

    friend Bits operator&(Bits left, const Bits& right) {
        for (unsigned index = 0; index < Words; ++index) left.words[index] &= right.words[index];
        return left;
    }
    friend Bits operator|(Bits left, const Bits& right) {
        for (unsigned index = 0; index < Words; ++index) left.words[index] |= right.words[index];
        return left;
    }
    friend Bits operator-(Bits left, const Bits& right) {
        for (unsigned index = 0; index < Words; ++index) left.words[index] &= ~right.words[index];
        return left;
    }
};

}  // namespace allsat2
