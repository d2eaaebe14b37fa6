#pragma once

#include "base/base.hpp"

namespace allsat2 {

// Sets to 0 the elements that are 0 in every model: the doomed filter of §4.2.1, widened to all
// elements whose ideal is no anticlique. Finding every one can take quadratic time, so the work
// is capped at linear. One that is missed can cost compression, never correctness.
void remove_doomed_filter(const Base&, Assignment&, Heartbeat&);

}  // namespace allsat2
