// Have all members of all rows one of some sizes? The sizes have no gaps, so it is enough to look
// at a smallest and a largest member of each row.

#pragma once

#include <optional>

#include "../shown_clauses.hpp"
#include "selection.hpp"

namespace checker {

// A member in which as many columns as possible have the value. No two `implies` share a variable,
// so each is decided by itself.
inline Literals member_with_most(bool value, const Rows& rows, RowIndex row) {
    // How many columns a literal gives the value to, with the followers that it may have.
    std::vector<std::size_t> gains(2 * rows.width());
    for (Variable column = 0; column < rows.width(); ++column) gains[literal_of(column, value)] = 1;
    for_each_bond(rows.bonds(row), [&](Bond bond) {
        if (!bond.is_equal) return;
        for (const Literal follower : bond.rest) {
            gains[bond.first] += gains[follower];
            gains[negation(bond.first)] += gains[negation(follower)];
        }
    });
    const auto best = [&](Literal x) { return gains[x] >= gains[negation(x)] ? x : negation(x); };

    Literals member(rows.width());
    const auto take = [&](Literal literal) { member[variable_of(literal)] = literal; };
    for (Variable column = 0; column < rows.width(); ++column) take(best(literal_of(column, true)));
    rows[row].for_each_literal(take);
    for_each_bond(rows.bonds(row), [&](Bond bond) {
        if (bond.is_equal) return;
        std::size_t with_head = gains[bond.first], without_head = gains[negation(bond.first)];
        for (const Literal literal : bond.rest) {
            with_head += gains[literal];
            without_head += gains[best(literal)];
        }
        if (without_head >= with_head) return take(negation(bond.first));
        take(bond.first);
        for (const Literal literal : bond.rest) take(literal);
    });
    for_each_bond(rows.bonds(row), [&](Bond bond) {
        if (!bond.is_equal) return;
        const bool has_leader = member[variable_of(bond.first)] == bond.first;
        for (const Literal follower : bond.rest) take(has_leader ? follower : negation(follower));
    });
    return member;
}

inline std::optional<NonModel> find_member_of_other_size(const Rows& rows, Sizes sizes,
                                                         Pulse& pulse) {
    for (RowIndex row = 0; row < rows.size(); ++row) {
        pulse.tick(1 + rows.words());
        std::size_t ones = 0, open = rows.width();
        for (std::size_t word = 0; word < rows.words(); ++word) {
            ones += std::popcount(rows[row].ones[word]);
            open -= std::popcount(rows[row].fixed[word]);
        }
        if (sizes.contain(ones) && sizes.contain(ones + open)) continue;
        pulse.tick(rows.width());
        for (const bool value : {false, true}) {
            Literals member = member_with_most(value, rows, row);
            if (!sizes.contain(size_of(member))) return NonModel{row, std::move(member)};
        }
    }
    return std::nullopt;
}

}  // namespace checker
