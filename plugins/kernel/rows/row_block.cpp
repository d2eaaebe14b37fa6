// Sums up blocks of rows; row_block.hpp has the definitions.

#include "rows/row_block.hpp"

#include <algorithm>

namespace allsat2 {

RowBlock::Histogram RowBlock::histogram() const {
    if (dont_cares.empty()) return {};
    const auto [least, most] = std::ranges::minmax(dont_cares);
    Histogram result{least, std::vector<std::uint32_t>(most - least + 1)};
    for (const std::uint32_t number : dont_cares) ++result.rows[number - least];
    return result;
}

}  // namespace allsat2
