// *Bonds* are our form of the paper's wildcards (§6). A bond is a condition on some columns of a
// row, which its pattern marks with a `w`. row_block.hpp says what rows are.
//
// A row's bonds lie back to back in one list of integers. Each is a kind, a length, and so many
// *signed columns*: c + 1 says that column c is 1, and -(c + 1) that it is 0.

#pragma once

#include <cassert>
#include <cstdint>
#include <span>

namespace allsat2 {

// Not an enum, since kinds are stored among the other integers.
struct BondKind {
    // The first signed column implies all the others.
    static constexpr std::int32_t implies = 0;
    // The signed columns are all true or all false, which doubles the models.
    static constexpr std::int32_t free_equal = 1;
    // The same, but the first is also in an `implies`, and is counted there.
    static constexpr std::int32_t equal_in_implies = 2;
};

// Calls `visit(kind, signed_columns)` for each bond of a row.
template <class Visit>
void for_each_bond(std::span<const std::int32_t> bonds, Visit visit) {
    while (!bonds.empty()) {
        const std::int32_t kind = bonds[0];
        const std::int32_t length = bonds[1];
        assert(BondKind::implies <= kind && kind <= BondKind::equal_in_implies);
        assert(length >= 2);
        visit(kind, bonds.subspan(2, length));
        bonds = bonds.subspan(2 + length);
    }
}

// The DIMACS literal of a signed column. `shown` has the variable of each column.
inline std::int32_t literal_of(std::int32_t signed_column, std::span<const std::int32_t> shown) {
    assert(signed_column != 0);
    return signed_column > 0 ? shown[signed_column - 1] : -shown[-signed_column - 1];
}

}  // namespace allsat2
