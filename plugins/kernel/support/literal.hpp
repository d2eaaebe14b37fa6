#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <span>

namespace allsat2 {

// Counted from 0, unlike a DIMACS id.
using Variable = std::uint32_t;

inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

// The statement "variable = value".
struct Literal {
    std::uint32_t code = none;

    static Literal of(Variable variable, bool value) { return {2 * variable + value}; }
    static Literal from_dimacs(std::int32_t id) { return of(std::abs(id) - 1, id > 0); }

    Variable variable() const { return code >> 1; }
    bool value() const { return code & 1; }
    std::int32_t dimacs() const {
        const auto id = static_cast<std::int32_t>(variable() + 1);
        return value() ? id : -id;
    }
    Literal operator~() const { return {code ^ 1}; }
    auto operator<=>(const Literal&) const = default;
};

// A formula as Python hands it over. The bindings have checked that every id is in range.
struct Input {
    std::uint32_t num_vars;
    std::span<const std::int32_t> literals;  // each clause ends with 0
    std::span<const std::int32_t> columns;   // the distinct variables that rows show

    template <class Visit>
    void for_each_clause(Visit visit) const {
        std::size_t start = 0;
        for (std::size_t end = 0; end < literals.size(); ++end) {
            if (literals[end] == 0) {
                visit(literals.subspan(start, end - start));
                start = end + 1;
            }
        }
    }
};

}  // namespace allsat2
