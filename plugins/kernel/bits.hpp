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
