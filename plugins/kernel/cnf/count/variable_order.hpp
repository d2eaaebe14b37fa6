// An order of a formula's variables, such that deciding them from the first on soon cuts it into
// components, of which few differ. It comes from an elimination order
// (support/count/elimination_order.hpp).

#pragma once

#include "cnf/formula/cnf.hpp"

namespace allsat2 {

struct VariableOrder {
    std::vector<Variable> variables;
    // The most variables that it takes to cut a component off. There can be 2^width of those.
    std::size_t width = 0;
};

// The formula must be connected.
VariableOrder find_variable_order(const Cnf&, Heartbeat&);

}  // namespace allsat2
