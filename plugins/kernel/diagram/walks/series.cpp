// Schoolbook arithmetic on series; series.hpp has the definitions.

#include "diagram/walks/series.hpp"

#include <cassert>

namespace allsat2 {
namespace {

std::uint32_t words_for(std::size_t bits) {
    return static_cast<std::uint32_t>(std::max<std::size_t>(1, (bits + word_bits - 1) / word_bits));
}

std::size_t bits_of(WordSpan digits) {
    return (digits.size() - 1) * word_bits + std::bit_width(digits.back());
}

// Makes room for totals of so many bits, which are all zero.
void reset_totals(Series& series, Range kept, std::size_t bits) {
    if (bits > none) throw std::bad_alloc();
    series.kept = kept;
    series.bits = static_cast<std::uint32_t>(bits);
    series.stride = words_for(bits);
    series.words.assign(kept.size() * series.stride, 0);
}

// Copies them, so that each series keeps memory of the size that it has needed.
void take_totals(Series& series, const Series& source) {
    series.kept = source.kept;
    series.bits = source.bits;
    series.stride = source.stride;
    series.words = source.words;
}

// Each operation allows for the worst case. This takes back what it did not need.
void tighten(Series& series) {
    assert(words_for(series.bits) <= series.stride);
    const std::size_t top = words_for(series.bits) - 1;
    Word any = 0;
    for (std::size_t at = top; at < series.words.size(); at += series.stride) {
        any |= series.words[at];
    }
    series.bits = static_cast<std::uint32_t>(top * word_bits + std::bit_width(any));
}

void add_totals(Series& sum, const Series& more) {
    const Range both = sum.kept & more.kept;
    if (both.empty()) return;
    assert(more.bits < sum.bits);
    const Word* digits =
        more.words.data() + std::size_t(both.least - more.kept.least) * more.stride;
    const std::span<Word> totals(sum.at(both.least).data(), both.size() * sum.stride);
    if (sum.stride == more.stride) {  // No total overflows, so they can be added as one number.
        accumulate<Sign::plus>(totals, {digits, totals.size()}, 1);
        return;
    }
    for (Grade grade = both.least; grade <= both.most; ++grade, digits += more.stride) {
        accumulate<Sign::plus>(sum.at(grade), {digits, words_for(more.bits)}, 1);
    }
}

}  // namespace

Natural Series::sum(Range grades) const {
    Natural result;
    grades = grades & kept;
    for (Grade grade = grades.least; grade <= grades.most; ++grade) result += Natural(total(grade));
    return result;
}

SeriesArithmetic::SeriesArithmetic(const Grading& grading, std::span<const WeightPair> weights,
                                   Heartbeat& heartbeat)
    : grading_(grading), weights_(weights), heartbeat_(heartbeat) {
    for (Element element = 0; element < weights.size(); ++element) {
        is_scoped_.push_back(weights[element][0] > Natural(1));
        if (is_scoped_.back()) everything_.insert(element);
    }
}

void SeriesArithmetic::set_unit(Series& series) const {
    series.extent = series.kept = {};
    series.stride = series.bits = 1;
    series.words.assign(1, 1);
    series.scope.clear();
}

void SeriesArithmetic::multiply(Series& product, const Series& left, const Series& right) {
    assert(&product != &left && &product != &right);
    assert(!is_gathering());
    if (left.kept.size() > right.kept.size()) return multiply(product, right, left);
    if (left.kept.empty()) return reset_totals(product, Series::nothing, 0);
    product.extent = left.extent + right.extent;
    if (!weights_.empty()) product.scope.become_union(left.scope, right.scope);
    reset_totals(product, (left.kept + right.kept) & grading_.useful(product.extent),
                 std::size_t{left.bits} + right.bits + std::bit_width(left.kept.size() - 1));
    for (Grade first = left.kept.least; first <= left.kept.most; ++first) {
        const WordSpan factor = left.total(first);
        const Range seconds = right.kept & (product.kept - just(first));
        if (factor.empty() || seconds.empty()) continue;
        heartbeat_.tick(seconds.size() * factor.size() * right.stride);
        if (product.stride == 1 && right.stride == 1) {
            Word* const totals = product.at(first + seconds.least).data();
            const Word* const others = right.words.data() + (seconds.least - right.kept.least);
            const Word digit = factor[0];
            for (std::size_t at = 0; at < seconds.size(); ++at) totals[at] += digit * others[at];
            continue;
        }
        for (Grade second = seconds.least; second <= seconds.most; ++second) {
            add_product(product.at(first + second), factor, right.total(second));
        }
    }
    tighten(product);
}

void SeriesArithmetic::set_ones(Series& series, std::span<const Element> ones) {
    if (series.kept.empty()) return;
    const Range step = just(grading_.step(ones));
    series.extent = series.extent + step;
    series.kept = series.kept + step;
    if (weights_.empty()) return;
    for (const Element element : ones) {
        gather(weights_[element][1]);
        if (is_scoped_[element]) series.scope.insert(element);
    }
    apply_factor(series);
}

void SeriesArithmetic::add(Series& sum, Series& other) {
    assert(&sum != &other && !is_gathering());
    if (sum.kept.empty()) return std::swap(sum, other);
    if (other.kept.empty()) return;
    if (!weights_.empty()) {
        spare_.scope.become_union(sum.scope, other.scope);
        widen(sum, spare_.scope);
        widen(other, spare_.scope);
        sum.scope = spare_.scope;
    }
    sum.extent = sum.extent | other.extent;
    const Range kept = (sum.kept | other.kept) & grading_.useful(sum.extent);
    const std::uint32_t bits = std::max(sum.bits, other.bits) + 1;
    if (sum.kept.holds(kept) && words_for(bits) <= sum.stride) {
        sum.bits = bits;
        add_totals(sum, other);
    } else {
        reset_totals(spare_, kept, bits);
        add_totals(spare_, sum);
        add_totals(spare_, other);
        take_totals(sum, spare_);
    }
    heartbeat_.tick(sum.words.size());
    tighten(sum);
}

void SeriesArithmetic::complete(Series& series) { widen(series, everything_); }

// It leaves the scope itself as it is.
void SeriesArithmetic::widen(Series& series, const Scope& wider) {
    wider.for_each_beyond(series.scope, [&](Element element) { gather(weights_[element][0]); });
    apply_factor(series);
}

void SeriesArithmetic::gather(const Natural& weight) {
    assert(!weight.is_zero());
    const WordSpan digits = weight.words();
    if (digits.size() > 1) {
        heartbeat_.tick(factor_.size() * digits.size());
        spare_.words.assign(factor_.size() + digits.size(), 0);
        add_product(spare_.words, factor_, digits);
        const WordSpan product = trimmed(spare_.words);
        factor_.assign(product.begin(), product.end());
        return;
    }
    const auto [high, low] = allsat2::multiply(recent_factor_, digits[0]);
    if (high == 0) {
        recent_factor_ = low;
        return;
    }
    heartbeat_.tick(factor_.size());
    const Word carry = multiply_in_place(factor_, std::exchange(recent_factor_, digits[0]));
    if (carry != 0) factor_.push_back(carry);
}

void SeriesArithmetic::apply_factor(Series& series) {
    const Word carry = multiply_in_place(factor_, std::exchange(recent_factor_, 1));
    if (carry != 0) factor_.push_back(carry);
    if (factor_.size() == 1 && factor_[0] == 1) return;

    const std::size_t bits = series.bits + bits_of(factor_);
    heartbeat_.tick(series.words.size() * factor_.size());
    if (factor_.size() == 1 && words_for(bits) <= series.stride) {
        multiply_in_place(series.words, factor_[0]);
        series.bits = static_cast<std::uint32_t>(bits);
    } else {
        reset_totals(spare_, series.kept, bits);
        for (Grade grade = series.kept.least; grade <= series.kept.most; ++grade) {
            add_product(spare_.at(grade), series.total(grade), factor_);
        }
        take_totals(series, spare_);
    }
    tighten(series);
    factor_.assign(1, 1);
}

}  // namespace allsat2
