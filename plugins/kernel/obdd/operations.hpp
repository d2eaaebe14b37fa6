// What can be made of the functions of nodes.hpp.

#pragma once

#include "obdd/nodes.hpp"

namespace allsat2 {

Edge both(Nodes&, Edge, Edge);
Edge differ(Nodes&, Edge, Edge);

// True where some values of the `hidden` variables make it true. Those are given as a conjunction.
Edge for_some(Nodes&, Edge function, Edge hidden);

// The family of the minimal models that have at most so many true variables; `none` for all.
// Where a level `is_rising`, making its variable true never makes the function false.
Edge minimal_models(Nodes&, Edge function, std::uint32_t most_true,
                    std::span<const std::uint8_t> is_rising);

struct SumTerm {
    Level level;
    bool value;           // with which it counts
    std::int64_t weight;  // positive
};

// True where the weights add up to `least` or more. No level may come twice.
Edge sum_reaches(Nodes&, std::vector<SumTerm>, std::int64_t least);

}  // namespace allsat2
