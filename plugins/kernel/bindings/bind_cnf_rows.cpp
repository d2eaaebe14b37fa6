// GeneralSource, the rows of any CNF (see cnf/rows/general_search.hpp).

#include <nanobind/stl/optional.h>

#include "bindings/python_oracle.hpp"
#include "bindings/row_source.hpp"
#include "bindings/tuning.hpp"
#include "cnf/rows/general_search.hpp"
#include "support/hash.hpp"

namespace allsat2 {
namespace {

// A hash of all that the tree of rows depends on.
Word fingerprint_of(const Simplified& formula) {
    Word hash = 0;
    const auto add = [&](Word word) {
        hash = (std::rotl(hash, 29) ^ word) * golden_multiplier + 1;
    };
    for (const std::int32_t id : formula.cnf.dimacs()) add(static_cast<std::uint32_t>(id));
    for (Variable variable = 0; variable < formula.cnf.variables(); ++variable) {
        add(formula.model.literal_of(variable).code);
        for (const Column column : formula.columns[variable]) {
            add(2 * column.index + column.switched);
        }
    }
    return hash;
}

class GeneralSource final : public RowSource {
  public:
    // Who `is_hurried` may get other rows. Else `spend` changes none.
    GeneralSource(std::int32_t num_vars, nb::handle literals, nb::handle projection, Callback check,
                  nb::object solver, bool wildcards, nb::dict overrides, nb::object spend,
                  bool is_hurried)
        : RowSource(std::move(check), std::move(spend), wildcards),
          oracle_(std::move(solver), is_metered_ ? &heartbeat_ : nullptr, is_hurried),
          survey_(survey_by(oracle_, overrides, heartbeat_)) {
        const CheckedInput checked(num_vars, literals, projection);
        const SimplifyBudgets budgets = first_budgets(checked.input, overrides);
        GeneralSettings settings{wildcards, is_accelerated(overrides)};
        settings.may_wait = !is_hurried;
        override_with(overrides, "table_limit", settings.table_limit);
        override_with(overrides, "two_cnf_limit", settings.two_cnf_limit);
        override_with(overrides, "trial_steps", settings.trial_steps);
        override_with(overrides, "cache_bytes", settings.cache_bytes);
        override_with(overrides, "patience", settings.patience);
        start(checked.input, [&] {
            auto formula = simplify(checked.input, budgets, survey_, heartbeat_);
            if (!formula) return;
            fingerprint = fingerprint_of(*formula);
            row_.emplace(formula->pattern);
            search_ = std::make_unique<GeneralSearch>(std::move(*formula), *row_, settings, survey_,
                                                      heartbeat_);
        });
        // The other searches keep their names.
        if (search_) fingerprint += static_cast<GeneralSearch&>(*search_).takes_a_puzzle_in_order();
    }

    Word fingerprint = 0;

  private:
    PythonOracle oracle_;
    Survey survey_;
};

}  // namespace

void bind_cnf_rows(nb::module_& module) {
    nb::class_<GeneralSource, RowSource>(module, "GeneralSource")
        .def(nb::init<std::int32_t, nb::handle, nb::handle, Callback, nb::object, bool, nb::dict,
                      nb::object, bool>(),
             "num_vars"_a, "literals"_a, "projection"_a.none(), "check"_a, "solver"_a,
             "wildcards"_a, "tuning"_a, "spend"_a = nb::none(), "is_hurried"_a = false)
        .def_ro("fingerprint", &GeneralSource::fingerprint);
}

}  // namespace allsat2
