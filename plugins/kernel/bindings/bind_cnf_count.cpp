// Prepared: a general CNF that is simplified for counters. cnf/count/count_run.hpp has ours.

#include <nanobind/stl/optional.h>

#include "bindings/python_oracle.hpp"
#include "bindings/tuning.hpp"
#include "cnf/count/count_run.hpp"
#include "cnf/count/puzzle.hpp"
#include "cnf/simplify/determined.hpp"
#include "diagram/nnf.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

// It never changes. A formula without models is none.
class Prepared {
  public:
    // With small budgets, which are all that an easy formula is worth.
    static std::optional<Prepared> make(std::int32_t num_vars, nb::handle literals,
                                        nb::handle projection, Callback check, nb::object solver,
                                        nb::dict overrides) {
        const CheckedInput checked(num_vars, literals, projection);
        const SimplifyBudgets budgets = first_budgets(checked.input, overrides);
        const std::size_t longest = longest_clause(overrides);
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        PythonOracle oracle(std::move(solver));
        Survey survey = survey_by(oracle, overrides, heartbeat);
        return without_gil([&]() -> std::optional<Prepared> {
            auto formula = simplify(checked.input, budgets, survey, heartbeat);
            if (!formula) return std::nullopt;
            return Prepared(std::move(*formula), longest, heartbeat);
        });
    }

    // With large budgets, and with the determined variables counted. Call it only once. A search
    // has `spent` steps in vain, and the backbone is worth as many.
    Prepared refined(Steps spent, Callback check, nb::object solver, nb::dict overrides) const {
        using namespace tuning::simplify;
        const bool has_hidden = std::ranges::count(simplified_.cnf.shown, false) > 0;
        auto budgets =
            SimplifyBudgets::usual(simplified_.cnf.length(), has_hidden, effort_of_refining);
        budgets.reduction = std::max(budgets.reduction, least_steps_for_reduction);
        budgets.backbone += std::min(spent, unlimited / most_backbone_growth);
        budgets = tuned(budgets, overrides);
        Steps for_determining = steps_for_determining;
        override_with(overrides, "determining", for_determining);
        const std::size_t longest = longest_clause(overrides);
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        PythonOracle oracle(std::move(solver));
        Survey survey = survey_by(oracle, overrides, heartbeat);
        return without_gil([&] {
            Simplified formula = simplify_further(simplified_, budgets, survey, heartbeat);
            show_determined(formula.cnf, for_determining, oracle, heartbeat);
            return Prepared(std::move(formula), longest, heartbeat);
        });
    }

    const Countable& formula() const { return countable_; }

    bool looks_like_a_puzzle(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return is_puzzle(countable_.cnf(), heartbeat);
    }

    // `weights` are as for a walk. `check` gets the steps so far, and about which share is done.
    nb::object count(nb::sequence weights, std::size_t cache_bytes, std::size_t most_bytes,
                     std::optional<Steps> most_steps, Callback check, nb::dict overrides) const {
        const ColumnWeights by_column = read_weights(weights, simplified_.pattern.size());
        Progress progress;
        CnfCountSettings settings = settings_from(cache_bytes, overrides);
        settings.most_diagram_bytes = most_bytes;
        settings.progress = &progress;
        const auto report = [&](Steps steps) { check(steps, progress.done); };
        const auto number = within(most_steps, report, [&](Heartbeat& heartbeat) {
            return by_column.empty() ? Integer{count_cnf(countable_, settings, heartbeat)}
                                     : weigh_cnf(countable_, by_column, settings, heartbeat);
        });
        return number ? to_python(*number) : nb::none();
    }

    std::optional<Diagram> compile(std::size_t cache_bytes, std::size_t most_bytes,
                                   std::optional<Steps> most_steps, Callback check,
                                   nb::dict overrides) const {
        const CnfCountSettings settings = settings_from(cache_bytes, overrides);
        return within(most_steps, std::move(check), [&](Heartbeat& heartbeat) {
            return compile_cnf(countable_, settings, most_bytes, heartbeat);
        });
    }

    Diagram read_nnf(nb::bytes text, std::size_t most_bytes, Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        Diagram diagram(countable_.lifting());
        load_nnf(diagram, {text.c_str(), text.size()}, countable_.counted(), most_bytes, heartbeat);
        return diagram;
    }

  private:
    Prepared(Simplified formula, std::size_t longest, Heartbeat& heartbeat)
        : simplified_(std::move(formula)), countable_(simplified_, longest, heartbeat) {}

    static std::size_t longest_clause(const nb::dict& overrides) {
        std::size_t longest = tuning::cnf_count::longest_clause;
        override_with(overrides, "longest_clause", longest);
        return std::max<std::size_t>(longest, 2);
    }

    static CnfCountSettings settings_from(std::size_t cache_bytes, const nb::dict& overrides) {
        CnfCountSettings settings{cache_bytes, is_accelerated(overrides)};
        override_with(overrides, "table_limit", settings.table_limit);
        override_with(overrides, "two_cnf_limit", settings.two_cnf_limit);
        override_with(overrides, "turn_steps", settings.turn_steps);
        override_with(overrides, "strategy", settings.strategy);
        return settings;
    }

    Simplified simplified_;
    Countable countable_;
};

}  // namespace

void bind_cnf_count(nb::module_& module) {
    nb::class_<Prepared>(module, "Prepared")
        .def("refined", &Prepared::refined)
        .def("count", &Prepared::count, "weights"_a, "cache_bytes"_a, "most_bytes"_a,
             "most_steps"_a.none(), "check"_a, "tuning"_a)
        .def("compile", &Prepared::compile, "cache_bytes"_a, "most_bytes"_a, "most_steps"_a.none(),
             "check"_a, "tuning"_a)
        .def("is_puzzle", &Prepared::looks_like_a_puzzle)
        .def("read_nnf", &Prepared::read_nnf)
        .def("flat", [](const Prepared& own) { return int_bytes(own.formula().cnf().dimacs()); })
        .def_prop_ro("num_vars",
                     [](const Prepared& own) { return own.formula().cnf().variables(); })
        .def_prop_ro("size", [](const Prepared& own) { return own.formula().cnf().length(); })
        .def_prop_ro("counted", [](const Prepared& own) { return own.formula().counted(); })
        .def_prop_ro("free", [](const Prepared& own) { return own.formula().free(); });
    module.def("prepare", &Prepared::make, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "check"_a, "solver"_a, "tuning"_a);
}

}  // namespace allsat2
