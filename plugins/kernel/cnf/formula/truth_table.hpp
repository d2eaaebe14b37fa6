// Functions of a few variables, as a word with a bit for each of their assignments.

#pragma once

#include <optional>

#include "cnf/formula/cnf.hpp"
#include "support/bits.hpp"

namespace allsat2 {

inline constexpr std::size_t most_table_inputs = 6;

// That of a clause without the variable `left_out`; nothing if it has others than the inputs.
inline std::optional<Word> table_of(LiteralSpan literals, Variable left_out,
                                    std::span<const Variable> inputs) {
    constexpr Word columns[most_table_inputs] = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                                 0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                                 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
    assert(inputs.size() <= most_table_inputs);
    Word table = 0;
    for (const Literal literal : literals) {
        if (literal.variable() == left_out) continue;
        const auto input = std::ranges::find(inputs, literal.variable());
        if (input == inputs.end()) return std::nullopt;
        const Word column = columns[input - inputs.begin()];
        table |= literal.value() ? column : ~column;
    }
    return table;
}

}  // namespace allsat2
