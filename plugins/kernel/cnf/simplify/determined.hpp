// A hidden variable is *determined* if models that agree on the shown ones agree on it too, as a
// circuit's gates do. Showing it changes no count, and lets a counter split on it.

#pragma once

#include "cnf/formula/oracle.hpp"

namespace allsat2 {

// Marks as shown the variables that it proves to be determined. The oracle's focus is lost.
void show_determined(Cnf&, Steps budget, Oracle&, Heartbeat&);

}  // namespace allsat2
