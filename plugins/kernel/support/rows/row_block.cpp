// Sums up blocks of rows; row_block.hpp has the definitions.

#include "support/rows/row_block.hpp"

#include <algorithm>

namespace allsat2 {

RowBlock::Histogram RowBlock::histogram() const {
    if (dont_cares.empty()) return {};
    // Unlike std::ranges::minmax, this loop is vectorised.
    std::uint32_t least = dont_cares.front(), most = least;
    for (const std::uint32_t number : dont_cares) {
        least = std::min(least, number);
        most = std::max(most, number);
    }
    if (least == most) return {least, {static_cast<std::uint32_t>(size())}};
    Histogram result{least, std::vector<std::uint32_t>(most - least + 1)};
    for (const std::uint32_t number : dont_cares) ++result.rows[number - least];
    return result;
}

}  // namespace allsat2
