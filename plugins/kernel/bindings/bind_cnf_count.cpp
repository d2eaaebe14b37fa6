// Prepared: a general CNF that is simplified for counters. cnf/count/count_run.hpp has ours.

#include <nanobind/stl/optional.h>

#include "bindings/python_oracle.hpp"
#include "bindings/tuning.hpp"
#include "cnf/count/count_run.hpp"
#include "cnf/count/puzzle.hpp"
#include "cnf/simplify/determined.hpp"
#include "diagram/nnf.hpp"

namespace allsat2 {
namespace {

// A counter gives nothing before it is done, and so can wait longer than the first row.
constexpr unsigned effort_of_refining = 10;
// Subsumption mostly ends long before. Where it does not, it shrinks the formula the most.
constexpr Steps least_steps_for_reduction = 500'000'000;
constexpr Steps steps_for_determining = 500'000'000;

// It never changes. A formula without models is none.
class Prepared {
  public:
    // With small budgets, which are all that an easy formula is worth.
    static std::optional<Prepared> make(std::int32_t num_vars, nb::handle literals,
                                        nb::handle projection, Callback check, nb::object solver,
                                        nb::dict tuning) {
        const CheckedInput checked(num_vars, literals, projection);
        const SimplifyBudgets budgets = first_budgets(checked.input, tuning);
        const std::size_t longest = longest_clause(tuning);
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        PythonOracle oracle(std::move(solver));
        return without_gil([&]() -> std::optional<Prepared> {
            auto formula = simplify(checked.input, budgets, oracle, heartbeat);
            if (!formula) return std::nullopt;
            return Prepared(std::move(*formula), longest, heartbeat);
        });
    }

    // With large budgets, and with the determined variables counted. Call it only once.
    Prepared refined(Callback check, nb::object solver, nb::dict tuning) const {
        const bool has_hidden = std::ranges::count(simplified_.cnf.shown, false) > 0;
        auto budgets =
            SimplifyBudgets::usual(simplified_.cnf.size(), has_hidden, effort_of_refining);
        budgets.reduction = std::max(budgets.reduction, least_steps_for_reduction);
        budgets = tuned(budgets, tuning);
        Steps for_determining = steps_for_determining;
        override_with(tuning, "determining", for_determining);
        const std::size_t longest = longest_clause(tuning);
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        PythonOracle oracle(std::move(solver));
        return without_gil([&] {
            Simplified formula = simplify_further(simplified_, budgets, oracle, heartbeat);
            show_determined(formula.cnf, for_determining, oracle, heartbeat);
            return Prepared(std::move(formula), longest, heartbeat);
        });
    }

    const Countable& formula() const { return countable_; }

    bool looks_like_a_puzzle(Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        return is_puzzle(countable_.cnf(), heartbeat);
    }

    nb::object count(std::size_t cache_bytes, std::optional<Steps> most_steps, Callback check,
                     nb::dict tuning) const {
        const CnfCountSettings settings = settings_from(cache_bytes, tuning);
        const auto number = within(most_steps, std::move(check), [&](Heartbeat& heartbeat) {
            return count_cnf(countable_, settings, heartbeat);
        });
        return number ? to_python(*number) : nb::none();
    }

    std::optional<Diagram> compile(std::size_t cache_bytes, std::size_t most_bytes,
                                   std::optional<Steps> most_steps, Callback check,
                                   nb::dict tuning) const {
        const CnfCountSettings settings = settings_from(cache_bytes, tuning);
        return within(most_steps, std::move(check), [&](Heartbeat& heartbeat) {
            return compile_cnf(countable_, settings, most_bytes, heartbeat);
        });
    }

    Diagram read_nnf(nb::bytes text, std::size_t most_bytes, Callback check) const {
        Heartbeat heartbeat = heartbeat_calling(std::move(check));
        Diagram diagram = countable_.new_diagram();
        load_nnf(diagram, {text.c_str(), text.size()}, countable_.counted(), most_bytes, heartbeat);
        return diagram;
    }

  private:
    Prepared(Simplified formula, std::size_t longest, Heartbeat& heartbeat)
        : simplified_(std::move(formula)), countable_(simplified_, longest, heartbeat) {}

    static std::size_t longest_clause(const nb::dict& tuning) {
        std::size_t longest = Countable::usual_longest_clause;
        override_with(tuning, "longest_clause", longest);
        return std::max<std::size_t>(longest, 2);
    }

    static CnfCountSettings settings_from(std::size_t cache_bytes, const nb::dict& tuning) {
        CnfCountSettings settings{cache_bytes, is_accelerated(tuning)};
        override_with(tuning, "table_limit", settings.table_limit);
        override_with(tuning, "two_cnf_limit", settings.two_cnf_limit);
        override_with(tuning, "turn_steps", settings.turn_steps);
        override_with(tuning, "strategy", settings.strategy);
        return settings;
    }

    Simplified simplified_;
    Countable countable_;
};

}  // namespace

void bind_cnf_count(nb::module_& module) {
    nb::class_<Prepared>(module, "Prepared")
        .def("refined", &Prepared::refined)
        .def("count", &Prepared::count, "cache_bytes"_a, "most_steps"_a.none(), "check"_a,
             "tuning"_a)
        .def("compile", &Prepared::compile, "cache_bytes"_a, "most_bytes"_a, "most_steps"_a.none(),
             "check"_a, "tuning"_a)
        .def("is_puzzle", &Prepared::looks_like_a_puzzle)
        .def("read_nnf", &Prepared::read_nnf)
        .def("flat", [](const Prepared& own) { return int_bytes(own.formula().cnf().dimacs()); })
        .def_prop_ro("num_vars",
                     [](const Prepared& own) { return own.formula().cnf().variables(); })
        .def_prop_ro("size", [](const Prepared& own) { return own.formula().cnf().size(); })
        .def_prop_ro("counted", [](const Prepared& own) { return own.formula().counted(); })
        .def_prop_ro("free", [](const Prepared& own) { return own.formula().free(); });
    module.def("prepare", &Prepared::make, "num_vars"_a, "literals"_a, "projection"_a.none(),
               "check"_a, "solver"_a, "tuning"_a);
}

}  // namespace allsat2
