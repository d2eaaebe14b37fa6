// Finds out by trial whether looking ahead buys rows on a formula with hidden variables, and
// time on a puzzle.
//
// On circuits it saves most of the rows. On the encoding of a cardinality bound it saves none, and
// takes a hundred times as long as going through the variables in order. A puzzle has a row for
// each model whatever the pivots are. Looking ahead spares it dead ends, but in order the same
// components come again, as on Latin squares.
//
// The trial counts steps, and uses no oracle, so it ends the same way everywhere.

#pragma once

#include "cnf/rows/context.hpp"
#include "cnf/split/splitter.hpp"

namespace allsat2 {

PivotRule try_pivot_rules(const GeneralContext&, Splitter&);

}  // namespace allsat2
