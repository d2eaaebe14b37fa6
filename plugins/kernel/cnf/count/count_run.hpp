// Counts the models of a general CNF, or compiles it into a diagram. This is the way into the
// folder.
//
// It has the components and splits of the search for rows (cnf/split/splitter.hpp), and learns no
// clauses. So it suits small, loose and puzzle-like formulas, and leaves hard ones to d4 and Ganak.

#pragma once

#include "cnf/count/count_settings.hpp"
#include "cnf/count/countable.hpp"
#include "diagram/walks/weights.hpp"

namespace allsat2 {

// Throws OverBudget if every way to search would go too deep.
Natural count_cnf(const Countable&, const CnfCountSettings&, Heartbeat&);

// The same for the total weight of the models.
Integer weigh_cnf(const Countable&, const ColumnWeights&, const CnfCountSettings&, Heartbeat&);

// It throws the same when the diagram outgrows `most_bytes`.
Diagram compile_cnf(const Countable&, const CnfCountSettings&, std::size_t most_bytes, Heartbeat&);

}  // namespace allsat2
