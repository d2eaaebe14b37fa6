// Exact sums of the weights of models. With `sizes`, only the models of those sizes count.

#pragma once

#include "diagram/walks/weights.hpp"

namespace allsat2 {

// The totals of some sizes in a row, from `first_size` on. Without `sizes` there is at most one.
struct Totals {
    std::size_t first_size = 0;
    std::vector<Integer> by_size;
};
Totals find_totals(const Gates&, std::optional<Range> sizes, const ColumnWeights&, WalkBudget);

// For each column, the total of the models that have a 1 there.
std::vector<Integer> find_true_totals(const Gates&, std::optional<Range> sizes,
                                      const ColumnWeights&, WalkBudget);

}  // namespace allsat2
