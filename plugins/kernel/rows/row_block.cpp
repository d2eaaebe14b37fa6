// Joins and sums up blocks of rows; row_block.hpp has the definitions.

#include "rows/row_block.hpp"

#include <algorithm>

namespace allsat2 {

void RowBlock::append(const RowBlock& other) {
    whole_patterns += other.whole_patterns;
    changes.insert(changes.end(), other.changes.begin(), other.changes.end());
    change_counts.insert(change_counts.end(), other.change_counts.begin(),
                         other.change_counts.end());
    dont_cares.insert(dont_cares.end(), other.dont_cares.begin(), other.dont_cares.end());
    for (std::size_t row = 0; row < other.bonds.size(); ++row) bonds.add_list(other.bonds[row]);
}

RowBlock::Histogram RowBlock::histogram() const {
    if (dont_cares.empty()) return {};
    const auto [least, most] = std::ranges::minmax(dont_cares);
    Histogram result{least, std::vector<std::uint32_t>(most - least + 1)};
    for (const std::uint32_t number : dont_cares) ++result.rows[number - least];
    return result;
}

}  // namespace allsat2
