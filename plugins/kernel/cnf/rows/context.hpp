// What the three stages of the search on a general CNF share. general_search.hpp has the outline.

#pragma once

#include "cnf/simplify/simplified.hpp"
#include "support/rows/partial_row.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

struct GeneralSettings {
    bool wildcards = false;
    bool accelerated = false;  // see support/cpu.hpp

    // These four shape the rows.
    // A remainder with more undecided variables does not go to a clause table.
    unsigned table_limit = none;
    // A component without long clauses goes to A-I-I if it has more shown variables.
    unsigned two_cnf_limit = tuning::cnf_rows::two_cnf_limit;
    Steps trial_steps = tuning::cnf_rows::trial_steps;  // see rule_trial.hpp
    bool may_wait = true;                               // for a trial that buys only time

    // These two only decide how fast the rows come.
    std::size_t cache_bytes = tuning::cnf_rows::cache_bytes;
    // How long the kernel searches before it asks the oracle, in percent of the usual.
    Steps patience = 100;
};

struct GeneralContext {
    const Simplified& formula;
    const GeneralSettings settings;
    PartialRow& row;
    Oracle& oracle;
    Heartbeat& heartbeat;

    // The first branch of a split is the one with the formula's first model. So the first row needs
    // no search, and the order of the rows does not depend on the models that are found later.
    Literal first_branch(Variable pivot) const { return formula.model.literal_of(pivot); }

    bool can_be_dont_care(Variable variable) const {
        return settings.wildcards || !formula.tied(variable);
    }
    bool guide_allows(Literal literal) const {
        return !row.has_guide() ||
               row.guide_allows(formula.columns[literal.variable()], literal.value());
    }
    void write(Literal literal) const {
        row.write(formula.columns[literal.variable()], literal.value());
    }
    void write_dont_care(Variable variable) const {
        row.write_dont_care(formula.columns[variable]);
    }

    // The oracle is asked only after as much work as the question itself would cost.
    Steps steps_before_asking() const {
        return std::min(unlimited, oracle.overhead() * settings.patience / 100);
    }
};

}  // namespace allsat2
