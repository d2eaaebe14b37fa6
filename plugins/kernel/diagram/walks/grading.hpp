// The sizes of models, which are their numbers of columns with a 1.
//
// Walks count by *grade*: the size, less that of the pattern in which all elements are 0. An
// element that becomes 1 adds its *step*, which is negative if most of its columns are switched.
// Where sizes do not matter, all steps are 0.

#pragma once

#include <cassert>

#include "diagram/walks/walk.hpp"

namespace allsat2 {

using Grade = std::int32_t;

// All from the least to the most.
struct Range {
    Grade least = 0;
    Grade most = 0;

    bool empty() const { return most < least; }
    std::size_t size() const { return empty() ? 0 : most - least + 1; }
    bool holds(Grade grade) const { return least <= grade && grade <= most; }
    bool holds(Range other) const { return least <= other.least && other.most <= most; }

    // The sums and the differences of a member of each.
    Range operator+(Range other) const { return {least + other.least, most + other.most}; }
    Range operator-(Range other) const { return {least - other.most, most - other.least}; }
    // What both hold, and the least range that holds both.
    Range operator&(Range other) const {
        return {std::max(least, other.least), std::min(most, other.most)};
    }
    Range operator|(Range other) const {
        return {std::min(least, other.least), std::max(most, other.most)};
    }
};

inline Range just(Grade grade) { return {grade, grade}; }

class Grading {
  public:
    // Of the models with these sizes, which must be near those that can be.
    Grading(const Gates&, std::optional<Range> sizes, WalkBudget);

    Grade step(std::span<const Element> ones) const {
        Grade sum = 0;
        for (const Element element : ones) sum += steps_[element];
        return sum;
    }
    std::size_t size_of(Grade grade) const { return size_of_zeros_ + grade; }
    // The grades of the root that were asked for.
    Range wanted() const { return wanted_; }
    // From the least grade of a gate's models to the most.
    Range extent(GateId gate) const { return extents_ ? (*extents_)[gate] : Range{}; }

    // Of partial models with this extent, the grades that may be part of a wanted model. One that
    // is further from an end of its extent than any wanted grade is from the root's cannot be.
    Range useful(Range extent) const {
        assert(!extent.empty());
        return extent & Range{extent.most - most_deficit_, extent.least + most_excess_};
    }

  private:
    struct Extents {
        using Value = Range;
        const Grading& grading;

        void set_unit(Range& value) const { value = {}; }
        void multiply(Range& value, Range left, Range right) const { value = left + right; }
        void set_ones(Range& value, std::span<const Element> ones) const {
            value = value + just(grading.step(ones));
        }
        void add(Range& value, Range other) const { value = value | other; }
        std::size_t bytes(Range) const { return 0; }
    };

    std::vector<Grade> steps_;  // by element
    std::optional<Walk<Extents>> extents_;
    Grade size_of_zeros_ = 0;
    Range wanted_;
    Grade most_excess_ = 0;
    Grade most_deficit_ = 0;
};

inline Grading::Grading(const Gates& gates, std::optional<Range> sizes, WalkBudget budget)
    : steps_(gates.elements()) {
    assert(gates.size() > 0);
    if (!sizes) return;
    const Diagram::Lifting& lifting = gates.lifting();
    for (Element element = 0; element < steps_.size(); ++element) {
        for (const Column column : lifting.columns[element]) {
            steps_[element] += column.switched ? -1 : 1;
        }
    }
    size_of_zeros_ = static_cast<Grade>(std::ranges::count(lifting.all_zero, '1'));
    Extents arithmetic{*this};
    extents_.emplace(gates, arithmetic, Keep::all, budget);
    const Range all = extent(gates.root());
    wanted_ = all & (*sizes - just(size_of_zeros_));
    most_excess_ = wanted_.most - all.least;
    most_deficit_ = all.most - wanted_.least;
}

}  // namespace allsat2
