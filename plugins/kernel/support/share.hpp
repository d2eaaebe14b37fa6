// Floating point for ratios of counts, which can be far too small for a double.

#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>

#include "support/natural.hpp"

namespace allsat2 {

// A number that is not negative, with the digits of a double and an exponent of any size.
class Share {
  public:
    Share(double value = 0, std::int64_t exponent = 0) {
        assert(value >= 0);
        int own = 0;
        digits_ = std::frexp(value, &own);
        exponent_ = exponent + own;
    }

    static Share of(const Natural& part, const Natural& whole) {
        assert(part <= whole);
        if (part.is_zero()) return 0;
        const Share above = rounded(part), below = rounded(whole);
        return {above.digits_ / below.digits_, above.exponent_ - below.exponent_};
    }

    bool is_zero() const { return digits_ == 0; }
    double value() const { return scaled_to(0); }
    double log2() const { return std::log2(digits_) + static_cast<double>(exponent_); }

    Share operator*(Share other) const {
        return {digits_ * other.digits_, exponent_ + other.exponent_};
    }
    Share& operator+=(Share other) {
        if (other.is_zero()) return *this;
        if (is_zero()) return *this = other;
        const std::int64_t larger = std::max(exponent_, other.exponent_);
        return *this = {scaled_to(larger) + other.scaled_to(larger), larger};
    }

  private:
    static Share rounded(const Natural& number) {
        const auto words = number.words();
        const std::size_t top = words.size() - 1;
        const double next = top == 0 ? 0 : std::ldexp(words[top - 1], -int{word_bits});
        return {static_cast<double>(words[top]) + next, static_cast<std::int64_t>(top * word_bits)};
    }

    double scaled_to(std::int64_t exponent) const {
        constexpr std::int64_t out_of_range = 2000;
        const auto shift = std::clamp(exponent_ - exponent, -out_of_range, out_of_range);
        return std::ldexp(digits_, static_cast<int>(shift));
    }

    double digits_;  // 0, or from a half to below 1
    std::int64_t exponent_;
};

}  // namespace allsat2
