// The models of gates as disjoint rows. With `sizes`, only the models of those sizes count.

#pragma once

#include <memory>

#include "diagram/walks/grading.hpp"
#include "support/rows/row_maker.hpp"

namespace allsat2 {

// Nothing if there is no model. The gates and the heartbeat must outlive the result.
std::unique_ptr<RowMaker> list_rows(const Gates&, std::optional<Range> sizes, WalkBudget);

}  // namespace allsat2
