// A diagram (see diagram.hpp) as bytes, which saved spaces hold. docs/saved-spaces.md has the
// format.

#pragma once

#include "diagram/diagram.hpp"

namespace allsat2 {

std::vector<std::uint32_t> pack_diagram(const Diagram&, Heartbeat&);

// Throws std::invalid_argument unless the bytes are safe to use as a diagram with so many columns.
Diagram unpack_diagram(std::string_view bytes, std::size_t width, std::size_t most_bytes,
                       Heartbeat&);

}  // namespace allsat2
