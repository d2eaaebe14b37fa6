// Variables and literals, numbered so that they can index arrays.

#pragma once

#include <cassert>
#include <compare>
#include <cstdint>
#include <cstdlib>
#include <limits>

namespace allsat2 {

// Counted from 0, unlike a DIMACS id.
using Variable = std::uint32_t;

// In place of a variable, or of any other index, where there is none.
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

// The statement "variable = value".
struct Literal {
    std::uint32_t code = none;  // 2 * variable + value

    static Literal of(Variable variable, bool value) { return {2 * variable + value}; }
    static Literal from_dimacs(std::int32_t id) { return of(std::abs(id) - 1, id > 0); }

    Variable variable() const { return code >> 1; }
    bool value() const { return code & 1; }
    std::int32_t dimacs() const {
        assert(code != none);
        const auto id = static_cast<std::int32_t>(variable() + 1);
        return value() ? id : -id;
    }
    Literal operator~() const { return {code ^ 1}; }
    auto operator<=>(const Literal&) const = default;
};

inline constexpr Literal no_literal{none};

}  // namespace allsat2
