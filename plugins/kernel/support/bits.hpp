// Machine words, and sets of small numbers that are stored as their bits.

#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>
#include <type_traits>

namespace allsat2 {

using Word = std::uint64_t;
using WordSpan = std::span<const Word>;
inline constexpr unsigned word_bits = 64;

// A vector register, where the compiler has a way to name one.
#ifdef __GNUC__
typedef Word FourWords __attribute__((vector_size(4 * sizeof(Word))));
#else
using FourWords = Word;
#endif

// The bit that stands for a number, within word `number / word_bits`.
constexpr Word bit_of(std::size_t number) { return Word{1} << (number % word_bits); }

// Visits the numbers in word number `index` of a set, in rising order.
template <class Visit>
void for_each_bit(Word word, std::size_t index, Visit visit) {
    for (; word != 0; word &= word - 1) {  // That clears the lowest bit.
        visit(static_cast<std::uint32_t>(index * word_bits + std::countr_zero(word)));
    }
}

// A set of numbers below 64 * Words. Unlike std::bitset, it can list its members quickly.
template <unsigned Words>
struct Bits {
    static constexpr unsigned capacity = Words * word_bits;

    std::array<Word, Words> words{};

    // The numbers below `size`.
    static Bits first_few(unsigned size) {
        assert(size <= capacity);
        Bits set;
        for (unsigned index = 0; index < size / word_bits; ++index) set.words[index] = ~Word{0};
        if (size % word_bits) set.words[size / word_bits] = bit_of(size) - 1;
        return set;
    }

    // Unlike `insert`, it lets the compiler keep a small set in registers.
    static Bits single(unsigned member) {
        assert(member < capacity);
        Bits set;
        for (unsigned index = 0; index < Words; ++index) {
            set.words[index] = index == member / word_bits ? bit_of(member) : 0;
        }
        return set;
    }

    // It needs no branch, which the processor could not predict.
    void erase_if(bool condition, unsigned member) {
        words[member / word_bits] &= ~(Word{condition} << (member % word_bits));
    }

    void insert(unsigned member) {
        assert(member < capacity);
        words[member / word_bits] |= bit_of(member);
    }
    void erase(unsigned member) { words[member / word_bits] &= ~bit_of(member); }
    bool contains(unsigned member) const {
        assert(member < capacity);
        return (words[member / word_bits] >> (member % word_bits)) & 1;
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

    // The least and the greatest member.
    unsigned first() const {
        assert(!empty());
        unsigned index = 0;
        while (index + 1 < Words && words[index] == 0) ++index;
        return index * word_bits + std::countr_zero(words[index]);
    }

    unsigned last() const {
        assert(!empty());
        unsigned index = Words - 1;
        while (index > 0 && words[index] == 0) --index;
        return index * word_bits + std::bit_width(words[index]) - 1;
    }

    // Visits the members in rising order.
    template <class Visit>
    void for_each(Visit visit) const {
        for (unsigned index = 0; index < Words; ++index) {
            for (Word rest = words[index]; rest != 0; rest &= rest - 1) {
                visit(index * word_bits + std::countr_zero(rest));
            }
        }
    }

    // The same, up to the first member for which `test` holds. Returns whether there was one.
    template <class Test>
    bool any_of(Test test) const {
        for (unsigned index = 0; index < Words; ++index) {
            for (Word rest = words[index]; rest != 0; rest &= rest - 1) {
                if (test(index * word_bits + std::countr_zero(rest))) return true;
            }
        }
        return false;
    }

    // Intersection, union and difference.
    friend Bits operator&(Bits left, const Bits& right) {
        left.combine(right, [](auto& own, const auto& other) { own &= other; });
        return left;
    }
    friend Bits operator|(Bits left, const Bits& right) {
        left.combine(right, [](auto& own, const auto& other) { own |= other; });
        return left;
    }
    friend Bits operator-(Bits left, const Bits& right) {
        left.combine(right, [](auto& own, const auto& other) { own &= ~other; });
        return left;
    }

  private:
    // Left to itself, the compiler takes a set of four words apart, and works on each alone.
    template <class Operation>
    void combine(const Bits& other, Operation operation) {
        using Lane = std::conditional_t<Words % 4 == 0, FourWords, Word>;
        for (unsigned index = 0; index < Words; index += sizeof(Lane) / sizeof(Word)) {
            Lane left, right;
            std::memcpy(&left, &words[index], sizeof left);
            std::memcpy(&right, &other.words[index], sizeof right);
            operation(left, right);
            std::memcpy(&words[index], &left, sizeof left);
        }
    }
};

}  // namespace allsat2
