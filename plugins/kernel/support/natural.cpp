// Schoolbook arithmetic on large numbers, whose digits are words.

#include "support/natural.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/digits.hpp"

namespace allsat2 {

Natural::Natural(WordSpan digits) {
    if (digits.size() == 1) {
        small_ = digits[0];
    } else {
        adopt({digits.begin(), digits.end()});
    }
}

std::vector<Word> Natural::take_words(std::size_t at_least) {
    std::vector<Word> digits = std::exchange(large_, {});
    if (digits.empty()) {
        digits.reserve(at_least);
        digits.push_back(small_);
    }
    digits.resize(std::max(digits.size(), at_least));
    return digits;
}

Natural& Natural::adopt(std::vector<Word> digits) {
    while (!digits.empty() && digits.back() == 0) digits.pop_back();
    small_ = digits.size() == 1 ? digits[0] : 0;
    if (digits.size() == 1) digits.clear();
    large_ = std::move(digits);
    return *this;
}

Natural& Natural::add_large(const Natural& other) {
    assert(this != &other);
    auto sum = take_words(other.words().size());
    if (accumulate<Sign::plus>(sum, other.words(), 1)) sum.push_back(1);
    return adopt(std::move(sum));
}

Natural& Natural::operator-=(const Natural& other) {
    assert(*this >= other);
    if (both_small(other)) {
        small_ -= other.small_;
        return *this;
    }
    auto difference = take_words(0);
    accumulate<Sign::minus>(difference, other.words(), 1);
    return adopt(std::move(difference));
}

Natural& Natural::multiply_large(const Natural& other) {
    std::vector<Word> product(words().size() + other.words().size());
    add_product(product, words(), other.words());
    return adopt(std::move(product));
}

Natural& Natural::shift_left_large(std::size_t places) {
    if (places == 0) return *this;
    std::vector<Word> shifted(places / word_bits + words().size() + 1);
    accumulate<Sign::plus>(std::span(shifted).subspan(places / word_bits), words(), bit_of(places));
    return adopt(std::move(shifted));
}

Natural& Natural::operator>>=(std::size_t places) {
    if (large_.empty()) {
        small_ = places < word_bits ? small_ >> places : 0;
        return *this;
    }
    auto digits = take_words(0);
    digits.erase(digits.begin(), digits.begin() + std::min(digits.size(), places / word_bits));
    const unsigned bits = places % word_bits;
    for (std::size_t place = 0; bits != 0 && place < digits.size(); ++place) {
        const Word next = place + 1 < digits.size() ? digits[place + 1] : 0;
        digits[place] = (digits[place] >> bits) | (next << (word_bits - bits));
    }
    return adopt(std::move(digits));
}

// Long division. With the divisor's top bit set, a digit guessed from the leading digits is never
// too small, and at most 2 too large (Knuth, The Art of Computer Programming 2, §4.3.1).
Natural Natural::divide_by(const Natural& divisor) {
    assert(!divisor.is_zero());
    if (both_small(divisor)) {
        const Word remainder = small_ % divisor.small_;
        small_ /= divisor.small_;
        return remainder;
    }
    if (*this < divisor) return std::exchange(*this, {});

    const unsigned shift = std::countl_zero(divisor.words().back());
    Natural scaled_divisor = divisor;
    scaled_divisor <<= shift;
    *this <<= shift;
    const WordSpan by = scaled_divisor.words();
    auto rest = take_words(words().size() + 1);
    std::vector<Word> quotient(rest.size() - by.size());
    for (std::size_t place = quotient.size(); place-- > 0;) {
        const std::span<Word> window = std::span(rest).subspan(place, by.size() + 1);
        const DoubleWord top{window[by.size()], window[by.size() - 1]};
        Word digit = top.high >= by.back() ? ~Word{0} : divide(top, by.back());
        // A guess that was too large takes the window below zero. Add the divisor back until it
        // wraps around again.
        bool negative = accumulate<Sign::minus>(window, by, digit);
        while (negative) {
            negative = !accumulate<Sign::plus>(window, by, 1);
            --digit;
        }
        quotient[place] = digit;
    }
    adopt(std::move(quotient));
    Natural remainder;
    remainder.adopt(std::move(rest));
    remainder >>= shift;
    assert(remainder < divisor);
    return remainder;
}

std::strong_ordering Natural::operator<=>(const Natural& other) const {
    const WordSpan left = words();
    const WordSpan right = other.words();
    if (left.size() != right.size()) return left.size() <=> right.size();
    std::size_t place = left.size() - 1;
    while (place > 0 && left[place] == right[place]) --place;
    return left[place] <=> right[place];
}

}  // namespace allsat2
