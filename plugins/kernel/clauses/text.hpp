// The numbers in the clause lines of a DIMACS file.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace allsat2 {

// Nothing if a word is no literal, or is beyond the `largest` variable. A 0 may have no sign.
inline std::optional<std::vector<std::int32_t>> read_literals(std::string_view text,
                                                              std::int32_t largest) {
    const auto is_blank = [](char symbol) {
        return symbol == ' ' || symbol == '\n' || symbol == '\t';
    };
    std::vector<std::int32_t> ids;
    ids.reserve(text.size() / 2 + 1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (is_blank(text[at])) continue;
        const bool is_negative = text[at] == '-';
        std::int64_t variable = 0;
        for (at += is_negative; at < text.size() && '0' <= text[at] && text[at] <= '9'; ++at) {
            variable = 10 * variable + (text[at] - '0');
            if (variable > largest) return std::nullopt;
        }
        if (at < text.size() && !is_blank(text[at])) return std::nullopt;
        if (is_negative && variable == 0) return std::nullopt;
        ids.push_back(static_cast<std::int32_t>(is_negative ? -variable : variable));
    }
    return ids;
}

}  // namespace allsat2
