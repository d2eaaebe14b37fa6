// Removes the hidden elements (see support/input.hpp) from a base, so that counting its models
// counts the projected models.

#pragma once

#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// Keeps the shown elements, with an arc wherever a path through hidden ones joined two of them.
// That can square the number of arcs.
Base without_hidden(Base, Heartbeat&);

}  // namespace allsat2
