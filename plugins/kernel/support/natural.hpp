#pragma once

#include <compare>
#include <span>
#include <vector>

#include "support/bits.hpp"

namespace allsat2 {

// A natural number of any size. One that fits a word, as most do, needs no allocation.
// It stands in for GMP, which would have to be installed before the package could be built.
class Natural {
  public:
    Natural(Word value = 0) : small_(value) {}
    explicit Natural(std::span<const Word> words);

    // The digits in base 2^64, least significant first. There is at least one.
    std::span<const Word> words() const {
        return large_.empty() ? std::span(&small_, 1) : std::span(large_);
    }
    bool is_zero() const { return small_ == 0 && large_.empty(); }
    bool bit(std::size_t place) const {
        const auto digits = words();
        return place / word_bits < digits.size() &&
               digits[place / word_bits] >> place % word_bits & 1;
    }

    Natural& operator+=(const Natural& other) {
        if (!both_small(other) || small_ + other.small_ < small_) return add_large(other);
        small_ += other.small_;
        return *this;
    }
    Natural& operator*=(const Natural& other) {
        if (!both_small(other) || std::bit_width(small_) + std::bit_width(other.small_) > 64) {
            return multiply_large(other);
        }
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
    std::vector<Word> take_words(std::size_t at_least);
    Natural& adopt(std::vector<Word> digits);

    Word small_ = 0;           // 0 if the number is large
    std::vector<Word> large_;  // empty, or at least two digits without a leading zero
};

}  // namespace allsat2
