// A formula as Python hands it over. The bindings have checked that every id is in range.
//
// A variable is *shown* if rows and models have a column for it, and else *hidden*. Under a
// *projection* some are hidden, and models that differ only in those count as one.

#pragma once

#include <cstdint>
#include <span>

namespace allsat2 {

struct Input {
    std::uint32_t num_vars;
    std::span<const std::int32_t> literals;  // as in DIMACS: each clause ends with 0
    std::span<const std::int32_t> shown;     // by column, the DIMACS id of its variable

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
