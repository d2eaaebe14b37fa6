// A *tally* counts the models of a general CNF, or compiles it into a diagram. This is the way into
// the folder.
//
// It has the components and splits of the search for rows (general/splitter.hpp), and learns no
// clauses. So it suits small, loose and puzzle-like formulas, and leaves hard ones to d4 and Ganak.

#pragma once

#include "tally/countable.hpp"
#include "tally/settings.hpp"

namespace allsat2 {

// Throws OverBudget if every way to search would go too deep.
Natural tally_count(const Countable&, const TallySettings&, Heartbeat&);

// It throws the same when the diagram outgrows `most_bytes`.
Diagram tally_diagram(const Countable&, const TallySettings&, std::size_t most_bytes, Heartbeat&);

}  // namespace allsat2
