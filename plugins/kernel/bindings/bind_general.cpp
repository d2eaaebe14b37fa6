// GeneralSource, the rows of any CNF (see general/general_search.hpp), and the simplifier.

#include <nanobind/stl/optional.h>

#include "bindings/python_oracle.hpp"
#include "bindings/row_source.hpp"
#include "general/general_search.hpp"
#include "support/cpu.hpp"
#include "support/hash.hpp"
#include "support/knob.hpp"

namespace allsat2 {
namespace {

// Sets what a test asks for in place of the usual.
template <class Number>
void override_with(const nb::dict& tuning, const char* name, Number& number) {
    if (tuning.contains(name)) number = static_cast<Number>(std::min(nb::cast<Steps>(tuning[name]), unlimited));
}

SimplifyBudgets tuned_budgets(const Input& input, unsigned effort, const nb::dict& tuning) {
    SimplifyBudgets budgets = SimplifyBudgets::usual(input, effort);
    override_with(tuning, "repair", budgets.repair);
    override_with(tuning, "backbone", budgets.backbone);
    override_with(tuning, "reduction", budgets.reduction);
    return budgets;
}

// A hash of all that the tree of rows depends on.
Word fingerprint_of(const Simplified& formula) {
    Word hash = 0;
    const auto add = [&](Word word) { hash = (std::rotl(hash, 29) ^ word) * golden_multiplier + 1; };
    for (const std::int32_t id : formula.cnf.dimacs()) add(static_cast<std::uint32_t>(id));
    for (Variable variable = 0; variable < formula.cnf.variables(); ++variable) {
        add(formula.model.literal_of(variable).code);
        for (const Column column : formula.columns[variable]) add(2 * column.index + column.switched);
    }
    return hash;
}

class GeneralSource final : public RowSource {
  public:
    GeneralSource(std::int32_t num_vars, nb::handle literals, nb::handle projection,
                  nb::callable check, nb::object solver, bool wildcards, nb::dict tuning)
        : RowSource(std::move(check), wildcards), oracle_(std::move(solver)) {
        const CheckedInput checked(num_vars, literals, projection);
        const SimplifyBudgets budgets = tuned_budgets(checked.input, 1, tuning);
        GeneralSettings settings{wildcards, cpu_is_accelerated()};
        override_with(tuning, "table_limit", settings.table_limit);
        override_with(tuning, "two_cnf_limit", settings.two_cnf_limit);
        override_with(tuning, "cache_bytes", settings.cache_bytes);
        override_with(tuning, "patience", settings.patience);
        bool portable = false;
        override_with(tuning, "portable", portable);
        settings.accelerated &= !portable;
        start(checked.input, [&] {
            auto formula = simplify(checked.input, budgets, oracle_, heartbeat_);
            if (!formula) return;
            if (KNOB("V", 0)) { unsigned s = 0, l = 0; for (auto x : formula->cnf.shown) s += x; for (unsigned c = 0; c < formula->cnf.clauses.size(); ++c) l += formula->cnf.clauses[c].size() > 2; fprintf(stderr, "[v %zu shown %u cl %zu long %u lits %zu] ", formula->cnf.variables(), s, formula->cnf.clauses.size(), l, formula->cnf.clauses.total_items()); }
            fingerprint = fingerprint_of(*formula);
            row_.emplace(formula->pattern);
            search_ = std::make_unique<GeneralSearch>(std::move(*formula), *row_, settings, oracle_, heartbeat_);
        });
    }

    Word fingerprint = 0;

  private:
    PythonOracle oracle_;
};

}  // namespace

void bind_general(nb::module_& module) {
    nb::class_<GeneralSource, RowSource>(module, "GeneralSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable, nb::object, bool, nb::dict>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a, "solver"_a, "wildcards"_a, "tuning"_a)
        .def_ro("fingerprint", &GeneralSource::fingerprint);
}

}  // namespace allsat2
