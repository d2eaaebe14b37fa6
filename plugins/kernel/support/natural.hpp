// Natural numbers of any size, for exact counts. This stands in for GMP, which would have to be
// installed before the package could be built.

#pragma once

#include <cassert>
#include <compare>
#include <span>
#include <vector>

#include "support/bits.hpp"

namespace allsat2 {

// A number is *small* if it fits a word, as most do, and then needs no allocation.
class Natural {
  public:
    Natural(Word value = 0) : small_(value) {}
    explicit Natural(WordSpan words);

    // The digits in base 2^64, least significant first. There is at least one.
    WordSpan words() const {
        assert(large_.empty() || (small_ == 0 && large_.size() >= 2 && large_.back() != 0));
        return large_.empty() ? std::span(&small_, 1) : std::span(large_);
    }
    bool is_zero() const { return small_ == 0 && large_.empty(); }
    bool bit(std::size_t place) const {
        const auto digits = words();
        return place / word_bits < digits.size() &&
               (digits[place / word_bits] & bit_of(place)) != 0;
    }

    Natural& operator+=(const Natural& other) {
        const bool overflows = small_ + other.small_ < small_;
        if (!both_small(other) || overflows) return add_large(other);
        small_ += other.small_;
        return *this;
    }
    Natural& operator*=(const Natural& other) {
        const unsigned product_bits = std::bit_width(small_) + std::bit_width(other.small_);
        if (!both_small(other) || product_bits > word_bits) return multiply_large(other);
        small_ *= other.small_;
        return *this;
    }
    Natural& operator<<=(std::size_t places) {
        if (!large_.empty() || std::bit_width(small_) + places >= word_bits) {
            return shift_left_large(places);
        }
        small_ <<= places;
        return *this;
    }
    Natural& operator>>=(std::size_t places);
    // `other` must not be larger.
    Natural& operator-=(const Natural& other);
    // Keeps the quotient and returns the remainder. `divisor` must not be zero.
    Natural divide_by(const Natural& divisor);

    std::strong_ordering operator<=>(const Natural& other) const;

  private:
    bool both_small(const Natural& other) const { return large_.empty() && other.large_.empty(); }
    Natural& add_large(const Natural&);
    Natural& multiply_large(const Natural&);
    Natural& shift_left_large(std::size_t places);
    // Moves the digits out, padded with zeros. `adopt` must follow, and sets the number anew.
    std::vector<Word> take_words(std::size_t at_least);
    Natural& adopt(std::vector<Word> digits);

    Word small_ = 0;           // 0 if the number is large
    std::vector<Word> large_;  // empty, or at least two digits without a leading zero
};

}  // namespace allsat2
