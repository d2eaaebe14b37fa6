// Counts and JSON Lines for blocks whose rows have bonds (see bonds.hpp).

#pragma once

#include <functional>

#include "support/natural.hpp"
#include "support/rows/row_block.hpp"

namespace allsat2 {

Natural count_with_wildcards(const RowBlock&);

// `long_decimal` is asked for the counts that do not fit a word.
std::string wildcard_json_lines(const RowBlock&, std::span<const std::int32_t> shown,
                                const std::function<std::string(const Natural&)>& long_decimal);

}  // namespace allsat2
