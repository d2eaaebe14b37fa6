// Counts and text for blocks whose rows have bonds.

#pragma once

#include "rows/partial_row.hpp"
#include "rows/row_block.hpp"
#include "support/natural.hpp"

namespace allsat2 {

// Calls `visit(kind, signed_columns)` for each bond of a row.
template <class Visit>
void for_each_bond(std::span<const std::int32_t> bonds, Visit visit) {
    for (std::size_t at = 0; at < bonds.size(); at += 2 + bonds[at + 1]) {
        visit(bonds[at], bonds.subspan(at + 2, bonds[at + 1]));
    }
}

inline std::int32_t literal_of(std::int32_t signed_column,
                               std::span<const std::int32_t> variables) {
    return signed_column > 0 ? variables[signed_column - 1] : -variables[-signed_column - 1];
}

Natural count_with_wildcards(const RowBlock&);

// `long_decimal` is asked for the counts that do not fit a word.
std::string wildcard_json_lines(const RowBlock&, std::span<const std::int32_t> variables,
                                const std::function<std::string(const Natural&)>& long_decimal);

}  // namespace allsat2
