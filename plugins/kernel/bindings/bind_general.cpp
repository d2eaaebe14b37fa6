// GeneralSource, the rows of any CNF (see general/general_search.hpp), and the simplifier.

#include <nanobind/stl/optional.h>

#include "bindings/python_oracle.hpp"
#include "bindings/row_source.hpp"
#include "general/general_search.hpp"
#include "support/cpu.hpp"
#include "support/hash.hpp"

namespace allsat2 {
namespace {

// The first row must come quickly. A counter gives nothing before it is done, and gains more.
constexpr unsigned effort_for_rows = 1;
constexpr unsigned effort_for_counts = 10;

// Sets what a test asks for in place of the usual.
template <class Number>
void override_with(const nb::dict& tuning, const char* name, Number& number) {
    if (tuning.contains(name))
        number = static_cast<Number>(std::min(nb::cast<Steps>(tuning[name]), unlimited));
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
    const auto add = [&](Word word) {
        hash = (std::rotl(hash, 29) ^ word) * golden_multiplier + 1;
    };
    for (const std::int32_t id : formula.cnf.dimacs()) add(static_cast<std::uint32_t>(id));
    for (Variable variable = 0; variable < formula.cnf.variables(); ++variable) {
        add(formula.model.literal_of(variable).code);
        for (const Column column : formula.columns[variable])
            add(2 * column.index + column.switched);
    }
    return hash;
}

class GeneralSource final : public RowSource {
  public:
    GeneralSource(std::int32_t num_vars, nb::handle literals, nb::handle projection,
                  nb::callable check, nb::object solver, bool wildcards, nb::dict tuning)
        : RowSource(std::move(check), wildcards), oracle_(std::move(solver)) {
        const CheckedInput checked(num_vars, literals, projection);
        const SimplifyBudgets budgets = tuned_budgets(checked.input, effort_for_rows, tuning);
        GeneralSettings settings{wildcards, cpu_is_accelerated()};
        override_with(tuning, "table_limit", settings.table_limit);
        override_with(tuning, "two_cnf_limit", settings.two_cnf_limit);
        override_with(tuning, "trial_steps", settings.trial_steps);
        override_with(tuning, "cache_bytes", settings.cache_bytes);
        override_with(tuning, "patience", settings.patience);
        bool portable = false;
        override_with(tuning, "portable", portable);
        settings.accelerated &= !portable;
        start(checked.input, [&] {
            auto formula = simplify(checked.input, budgets, oracle_, heartbeat_);
            if (!formula) return;
            fingerprint = fingerprint_of(*formula);
            row_.emplace(formula->pattern);
            search_ = std::make_unique<GeneralSearch>(std::move(*formula), *row_, settings, oracle_,
                                                      heartbeat_);
        });
    }

    Word fingerprint = 0;

  private:
    PythonOracle oracle_;
};

// For a counter: the number of variables, the clauses, and by column its literal, or 0 if the
// pattern has its symbol. None if there is no model.
nb::object simplify_for_python(std::int32_t num_vars, nb::handle literals, nb::handle projection,
                               nb::callable check, nb::object solver, nb::dict tuning) {
    const CheckedInput checked(num_vars, literals, projection);
    const SimplifyBudgets budgets = tuned_budgets(checked.input, effort_for_counts, tuning);
    Heartbeat heartbeat = heartbeat_calling(std::move(check));
    PythonOracle oracle(std::move(solver));
    const auto formula =
        without_gil([&] { return simplify(checked.input, budgets, oracle, heartbeat); });
    if (!formula) return nb::none();
    std::vector<std::int32_t> images(formula->pattern.size());
    for (Variable variable = 0; variable < formula->cnf.variables(); ++variable) {
        for (const Column column : formula->columns[variable]) {
            images[column.index] = Literal::of(variable, !column.switched).dimacs();
        }
    }
    return nb::make_tuple(formula->cnf.variables(), int_bytes(formula->cnf.dimacs()),
                          to_list(images), std::string_view(formula->pattern));
}

}  // namespace

void bind_general(nb::module_& module) {
    nb::class_<GeneralSource, RowSource>(module, "GeneralSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, nb::callable, nb::object, bool,
                      nb::dict>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a, "solver"_a,
             "wildcards"_a, "tuning"_a)
        .def_ro("fingerprint", &GeneralSource::fingerprint);
    module.def("simplify", simplify_for_python, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "check"_a, "solver"_a, "tuning"_a);
}

}  // namespace allsat2
