// Simplifies a general CNF before it is listed, counted or sampled. Its projected models stay the
// same. Every step has a budget, and what is left undone only costs time or rows later.
//
// 1. Variables that do not occur are left out.
// 2. A first model is found, and with it the *backbone*: the literals that all models have.
// 3. Literals that imply each other become one variable.
// 4. Clauses that others *subsume*, by being subsets, go. So do literals that a resolvent shows to
//    be needless.
// 5. Hidden variables are *eliminated* where their resolvents are no more than their clauses.

#pragma once

#include <optional>
#include <string>

#include "cnf/formula/survey.hpp"
#include "support/column.hpp"
#include "support/input.hpp"

namespace allsat2 {

struct Simplified {
    Cnf cnf;
    Model model;
    // By variable, the columns that show it. A hidden one has none.
    Lists<Column> columns;
    // The symbols of the other columns: 0 or 1 if they are forced, and 2 if they are free.
    std::string pattern;
    // By variable, its number in the formula on which the survey was.
    std::vector<Variable> originals;

    // Whether it has several columns. Those decide each other, and so cannot be don't-cares.
    bool tied(Variable variable) const { return columns[variable].size() > 1; }
};

struct SimplifyBudgets {
    Steps repair;  // for the first model, before the oracle is asked
    Steps backbone;
    Steps reduction;  // for the steps 3 to 5

    // With an `effort` of 1, they take milliseconds, or less time than reading the formula did.
    static SimplifyBudgets usual(std::size_t literals, bool has_hidden, unsigned effort);
};

// Empty if the formula has no model. Afterwards the survey must move on, or start over.
std::optional<Simplified> simplify(const Input&, SimplifyBudgets, Survey&, Heartbeat&);

// The same steps again, for larger budgets.
Simplified simplify_further(const Simplified&, SimplifyBudgets, Survey&, Heartbeat&);

}  // namespace allsat2
