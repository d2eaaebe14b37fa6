// Loads what the model counter d4 has compiled (see circuit.hpp) as a diagram.

#pragma once

#include <string_view>

#include "diagram/diagram.hpp"

namespace allsat2 {

// `shown` has the DIMACS id for each column. Literals of other variables are ignored, and a column
// whose id is 0 is free. Throws std::invalid_argument if the text is not a decision-DNNF.
Diagram load_nnf(std::string_view text, std::span<const std::int32_t> shown, std::size_t most_bytes,
                 Heartbeat&);

}  // namespace allsat2
