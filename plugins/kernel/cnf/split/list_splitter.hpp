// The splitter (see splitter.hpp) for a formula that is too large for bitsets.

#pragma once

#include "cnf/split/splitter.hpp"

namespace allsat2 {

// The formula must outlive it, and have no unit clause. A split costs about as much as its
// component has literals. It does not look ahead, and takes the busiest variable instead.
std::unique_ptr<Splitter> make_list_splitter(const Cnf&, Heartbeat&);

}  // namespace allsat2
