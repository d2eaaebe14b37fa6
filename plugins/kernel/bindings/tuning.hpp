// A *tuning* is a dict by which tests set budgets and limits in place of the usual ones.

#pragma once

#include "bindings/python.hpp"
#include "cnf/simplify/simplified.hpp"

namespace allsat2 {

template <class Number>
void override_with(const nb::dict& tuning, const char* name, Number& number) {
    if (tuning.size() > 0 && tuning.contains(name)) {
        number = static_cast<Number>(std::min(nb::cast<Steps>(tuning[name]), unlimited));
    }
}

inline SimplifyBudgets tuned(SimplifyBudgets budgets, const nb::dict& tuning) {
    override_with(tuning, "repair", budgets.repair);
    override_with(tuning, "backbone", budgets.backbone);
    override_with(tuning, "reduction", budgets.reduction);
    return budgets;
}

// The budgets for a formula as it was given. They are small, as the first row must come quickly.
inline SimplifyBudgets first_budgets(const Input& input, const nb::dict& tuning) {
    const bool has_hidden = input.shown.size() < input.num_vars;
    return tuned(SimplifyBudgets::usual(input.literals.size(), has_hidden, 1), tuning);
}

inline bool is_accelerated(const nb::dict& tuning) {
    bool portable = false;
    override_with(tuning, "portable", portable);
    return !portable && cpu_is_accelerated();
}

}  // namespace allsat2
