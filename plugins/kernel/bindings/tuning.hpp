// *Overrides* are a dict, Python's `tuning`, by which tests set budgets and limits in place of
// those in support/tuning.hpp.

#pragma once

#include "bindings/python.hpp"
#include "cnf/simplify/simplified.hpp"

namespace allsat2 {

template <class Number>
void override_with(const nb::dict& overrides, const char* name, Number& number) {
    if (overrides.size() > 0 && overrides.contains(name)) {
        number = static_cast<Number>(std::min(nb::cast<Steps>(overrides[name]), unlimited));
    }
}

inline SimplifyBudgets tuned(SimplifyBudgets budgets, const nb::dict& overrides) {
    override_with(overrides, "repair", budgets.repair);
    override_with(overrides, "backbone", budgets.backbone);
    override_with(overrides, "reduction", budgets.reduction);
    return budgets;
}

// The budgets for a formula as it was given. They are small, as the first row must come quickly.
inline SimplifyBudgets first_budgets(const Input& input, const nb::dict& overrides) {
    const bool has_hidden = input.shown.size() < input.num_vars;
    return tuned(SimplifyBudgets::usual(input.literals.size(), has_hidden, 1), overrides);
}

inline Survey survey_by(Oracle& solver, const nb::dict& overrides, Heartbeat& heartbeat) {
    Steps hard_conflicts = tuning::survey::hard_conflicts;
    override_with(overrides, "hard_conflicts", hard_conflicts);
    return Survey(solver, hard_conflicts, heartbeat);
}

inline bool is_accelerated(const nb::dict& overrides) {
    bool portable = false;
    override_with(overrides, "portable", portable);
    return !portable && cpu_is_accelerated();
}

}  // namespace allsat2
