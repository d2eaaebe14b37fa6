// Joins the diagrams (see diagram.hpp) of a formula's independent parts.

#pragma once

#include "diagram/diagram.hpp"

namespace allsat2 {

struct PlacedDiagram {
    const Diagram* diagram;
    std::vector<std::uint32_t> columns;  // what each of its own becomes; no two parts share one
};

// All combinations of the parts' models. The columns of no part are as in `pattern`.
Diagram combine(std::span<const PlacedDiagram>, std::string pattern, std::size_t most_bytes,
                Heartbeat&);

}  // namespace allsat2
