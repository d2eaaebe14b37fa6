// A product of many natural numbers, such as the counts of a formula's independent parts.

#pragma once

#include <utility>

#include "support/natural.hpp"

namespace allsat2 {

// There can be a million small factors, and multiplying a long number by each would take quadratic
// time. So factors are gathered until they fill a word, and powers of two wait until the end.
class Product {
  public:
    void multiply_by(const Natural& factor) {
        recent_ *= factor;
        if (recent_.words().size() > 1) earlier_ *= std::exchange(recent_, 1);
    }

    void multiply_by_power_of_two(std::size_t exponent) { twos_ += exponent; }

    // The product, which this object then no longer holds.
    Natural take() {
        Natural product = std::move(earlier_);
        product *= recent_;
        product <<= twos_;
        return product;
    }

  private:
    Natural recent_ = 1;
    Natural earlier_ = 1;
    std::size_t twos_ = 0;
};

}  // namespace allsat2
