// The cheapest models, in order. With `sizes`, only the models of those sizes count.

#pragma once

#include <memory>

#include "diagram/walks/grading.hpp"
#include "support/integer.hpp"
#include "support/rows/row_maker.hpp"

namespace allsat2 {

// At most so many models. `costs` says by column how much more a 1 costs there than a 0. Nothing
// if there is no model. The gates and the heartbeat must outlive the result.
std::unique_ptr<RowMaker> list_best(const Gates&, std::optional<Range> sizes,
                                    std::span<const Integer> costs, std::size_t models, WalkBudget);

}  // namespace allsat2
