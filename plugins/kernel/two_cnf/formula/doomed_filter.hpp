// An element is *doomed* if it is 0 in every model, which is when its ideal is no anticlique.
// All above it are doomed too, so together they are the *doomed filter*. This is wider than in
// §4.2.1, which dooms only the filters of elements that have an edge inside. base.hpp has the
// definitions.

#pragma once

#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// Sets doomed elements to 0. Finding every one can take quadratic time, so the work is capped at
// linear. One that is missed can cost compression, never correctness.
void remove_doomed_filter(const Base&, Assignment&, Heartbeat&);

}  // namespace allsat2
