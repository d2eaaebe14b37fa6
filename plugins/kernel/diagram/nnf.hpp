// Loads what the model counter d4 has compiled (see circuit.hpp) as a diagram.

#pragma once

#include <string_view>

#include "diagram/diagram.hpp"

namespace allsat2 {

// Gives an empty diagram the circuit's models. The variables 1 to `counted` are its first elements,
// and its others are free. Throws std::invalid_argument if the text is not a decision-DNNF.
void load_nnf(Diagram&, std::string_view text, Variable counted, std::size_t most_bytes,
              Heartbeat&);

}  // namespace allsat2
