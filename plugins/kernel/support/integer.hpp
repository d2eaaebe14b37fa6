// Whole numbers of any size, as far as sums of costs need them.

#pragma once

#include <cassert>
#include <utility>

#include "support/natural.hpp"

namespace allsat2 {

struct Integer {
    Natural magnitude;
    bool is_negative = false;  // never for zero

    Integer& operator+=(const Integer& other) { return add(other.magnitude, other.is_negative); }
    Integer& operator-=(const Integer& other) { return add(other.magnitude, !other.is_negative); }

    bool operator<(const Integer& other) const {
        assert(!is_negative || !magnitude.is_zero());
        if (is_negative != other.is_negative) return is_negative;
        return is_negative ? other.magnitude < magnitude : magnitude < other.magnitude;
    }

  private:
    Integer& add(const Natural& amount, bool negated) {
        if (is_negative == negated) {
            magnitude += amount;
        } else if (magnitude >= amount) {
            magnitude -= amount;
        } else {
            const Natural smaller = std::exchange(magnitude, amount);
            magnitude -= smaller;
            is_negative = negated;
        }
        is_negative &= !magnitude.is_zero();
        return *this;
    }
};

}  // namespace allsat2
