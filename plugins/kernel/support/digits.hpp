// Arithmetic on the digits of large numbers. A digit is a word, and the least significant is first.

#pragma once

#include <cassert>
#include <utility>

#include "support/bits.hpp"

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace allsat2 {

struct DoubleWord {
    Word high;
    Word low;
};

#ifdef _MSC_VER
inline DoubleWord multiply(Word left, Word right) { return {__umulh(left, right), left * right}; }
inline Word divide(DoubleWord dividend, Word divisor) {
    Word remainder;
    return _udiv128(dividend.high, dividend.low, divisor, &remainder);
}
#else
inline DoubleWord multiply(Word left, Word right) {
    const auto product = static_cast<unsigned __int128>(left) * right;
    return {static_cast<Word>(product >> word_bits), static_cast<Word>(product)};
}
inline Word divide(DoubleWord dividend, Word divisor) {
    assert(dividend.high < divisor);  // The quotient fits a word.
    return static_cast<Word>(
        (static_cast<unsigned __int128>(dividend.high) << word_bits | dividend.low) / divisor);
}
#endif

enum class Sign { plus, minus };

// Adds factor * digits to `target`, or subtracts it. Returns whether `target` wrapped around.
template <Sign sign>
bool accumulate(std::span<Word> target, WordSpan digits, Word factor) {
    assert(digits.size() <= target.size());
    Word carry = 0;
    // Changes one digit, and returns the carry or borrow.
    const auto apply = [&](std::size_t place, Word amount) {
        const Word before = target[place];
        target[place] = sign == Sign::minus ? before - amount : before + amount;
        return sign == Sign::minus ? before < amount : target[place] < amount;
    };
    std::size_t place = 0;
    for (; place < digits.size(); ++place) {
        auto [high, low] = multiply(digits[place], factor);
        low += carry;
        carry = high + (low < carry) + apply(place, low);
    }
    for (; carry != 0 && place < target.size(); ++place) carry = apply(place, carry);
    return carry != 0;
}

// Without leading zeros, so that zero has no digit.
inline WordSpan trimmed(WordSpan digits) {
    while (!digits.empty() && digits.back() == 0) digits = digits.first(digits.size() - 1);
    return digits;
}

// `target` must have room for the sum.
inline void add_product(std::span<Word> target, WordSpan left, WordSpan right) {
    assert(left.empty() || right.empty() || left.size() + right.size() - 1 <= target.size());
    if (left.size() > right.size()) std::swap(left, right);
    for (std::size_t place = 0; place < left.size(); ++place) {
        if (left[place] != 0) accumulate<Sign::plus>(target.subspan(place), right, left[place]);
    }
}

// Returns the digit that is carried out.
inline Word multiply_in_place(std::span<Word> digits, Word factor) {
    Word carry = 0;
    for (Word& digit : digits) {
        const auto [high, low] = multiply(digit, factor);
        digit = low + carry;
        carry = high + (digit < carry);
    }
    return carry;
}

}  // namespace allsat2
