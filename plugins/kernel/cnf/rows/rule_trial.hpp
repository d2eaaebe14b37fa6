// Finds out by trial whether looking ahead buys rows on a formula with hidden variables.
//
// On circuits it saves most of the rows. On the encoding of a cardinality bound it saves none, and
// takes a hundred times as long as going through the variables in order. The trial counts steps,
// and uses no oracle, so it ends the same way everywhere.

#pragma once

#include "cnf/rows/context.hpp"
#include "cnf/split/splitter.hpp"

namespace allsat2 {

PivotRule try_pivot_rules(const GeneralContext&, Splitter&);

}  // namespace allsat2
