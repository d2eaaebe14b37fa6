// The models with few chosen variables (see growth.hpp), found without a diagram of all models.

#pragma once

#include <memory>

#include "cnf/sizes/growth.hpp"
#include "support/natural.hpp"
#include "support/rows/row_maker.hpp"

namespace allsat2 {

// How many variables may be chosen.
struct SetSizes {
    std::size_t least, most;
};

std::unique_ptr<RowMaker> list_small_sets(Growth, SetSizes, Heartbeat&);
Natural count_small_sets(Growth, SetSizes, Heartbeat&);

// Rough, and the same in every run. The work is that of a count, in the heartbeat's units.
struct SetForecast {
    double work = 0, models = 0;
};
SetForecast forecast_small_sets(Growth, SetSizes, Heartbeat&);

}  // namespace allsat2
