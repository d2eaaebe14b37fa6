// Orders of a netlist's inputs. The size of a diagram can differ a thousandfold between two, and no
// rule is best for all circuits.

#pragma once

#include "obdd/netlist.hpp"

namespace allsat2 {

// By level, the gate of an input.
using InputOrder = std::vector<std::uint32_t>;

// All different.
std::vector<InputOrder> input_orders(const Netlist&, Heartbeat&);

}  // namespace allsat2
