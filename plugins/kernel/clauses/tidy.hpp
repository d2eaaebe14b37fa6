// Takes tautologies, repeated literals and units out of any CNF. Unlike cnf/simplify, this keeps
// the variables, all models, and the order of the clauses and of their literals.

#pragma once

#include <optional>
#include <vector>

#include "support/heartbeat.hpp"
#include "support/input.hpp"

namespace allsat2 {

// As in DIMACS: the forced literals as units, and then the clauses that they leave; or only the
// empty clause. Nothing if the input is tidy as it is.
std::optional<std::vector<std::int32_t>> tidy(const Input&, Heartbeat&);

}  // namespace allsat2
