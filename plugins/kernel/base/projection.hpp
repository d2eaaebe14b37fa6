#pragma once

#include "base/base.hpp"

namespace allsat2 {

// The base of the projected models: its visible elements, with an arc wherever a path through
// hidden ones joined two of them. That can square the number of arcs.
Base without_hidden(Base, Heartbeat&);

}  // namespace allsat2
