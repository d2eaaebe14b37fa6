// The arithmetic (see walk.hpp) of exact totals: for each grade (see grading.hpp), the sum of the
// weights of the models that have it. A model weighs the product of its elements' weights.

#pragma once

#include <cassert>

#include "diagram/walks/grading.hpp"
#include "diagram/walks/scope.hpp"
#include "support/digits.hpp"

namespace allsat2 {

// What an element weighs when it is 0, and when it is 1. Neither is zero.
using WeightPair = std::array<Natural, 2>;

// The totals lie side by side in one array, as a number of its own for each would be slow to make.
struct Series {
    static constexpr Range nothing{0, -1};

    Range extent;              // of the grades of its models
    Range kept = nothing;      // the grades that have a total
    std::uint32_t stride = 1;  // the words of a total
    std::uint32_t bits = 0;    // no total has more
    std::vector<Word> words;
    // The elements whose weights are in the totals. It leaves out those that weigh 1 when 0.
    Scope scope;

    std::span<Word> at(Grade grade) {
        assert(kept.holds(grade));
        return {words.data() + std::size_t(grade - kept.least) * stride, stride};
    }
    // Trimmed, and so empty if it is zero.
    WordSpan total(Grade grade) const {
        if (!kept.holds(grade)) return {};
        return trimmed({words.data() + std::size_t(grade - kept.least) * stride, stride});
    }
    Natural sum(Range grades) const;
};

class SeriesArithmetic {
  public:
    using Value = Series;

    // The weights are by element. Without any, all are 1.
    SeriesArithmetic(const Grading&, std::span<const WeightPair> weights, Heartbeat&);

    void set_unit(Series&) const;
    void multiply(Series&, const Series& left, const Series& right);
    void set_ones(Series&, std::span<const Element>);
    void add(Series&, Series& other);
    std::size_t bytes(const Series& series) const {
        return series.words.capacity() * sizeof(Word) + series.scope.bytes();
    }

    // Brings in the weights of all elements outside its scope, as 0s.
    void complete(Series&);

  private:
    void widen(Series&, const Scope& wider);
    // A factor is gathered from many small ones, and then applied at once.
    void gather(const Natural&);
    void apply_factor(Series&);
    bool is_gathering() const {
        return recent_factor_ != 1 || factor_.size() > 1 || factor_[0] != 1;
    }

    const Grading& grading_;
    const std::span<const WeightPair> weights_;
    Heartbeat& heartbeat_;
    Scope everything_;
    std::vector<std::uint8_t> is_scoped_;  // by element: whether scopes hold it

    Word recent_factor_ = 1;
    std::vector<Word> factor_{1};
    Series spare_;
};

}  // namespace allsat2
