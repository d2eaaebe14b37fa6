#pragma once

#include <string_view>

#include "diagram/diagram.hpp"

namespace allsat2 {

// Loads a decision-DNNF in d4's text format, over the variables `columns`; literals of any others
// are ignored, and a column 0 is free. Throws std::invalid_argument if the text is not a
// decision-DNNF.
Diagram load_nnf(std::string_view text, std::span<const std::int32_t> columns,
                 std::size_t most_bytes, Heartbeat&);

}  // namespace allsat2
