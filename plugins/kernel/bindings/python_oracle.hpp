// The oracle of cnf/formula/oracle.hpp, as calls to a Python object: _native/solver.py has the
// other side.

#pragma once

#include <cassert>

#include "bindings/python.hpp"
#include "cnf/formula/oracle.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// It must be made and destroyed with the GIL held.
class PythonOracle final : public Oracle {
  public:
    // A `meter` is told of all work. Whoever sets one is running PySAT already.
    explicit PythonOracle(nb::object solver, Heartbeat* meter = nullptr)
        : solver_(std::move(solver)), meter_(meter), is_imported_(meter != nullptr) {}

    void focus_on(const Cnf& cnf) override {
        cnf_ = &cnf;
        is_loaded_ = false;
    }

    Steps overhead() const override {
        using namespace tuning::oracle;
        assert(cnf_);
        return steps_for_a_call + steps_for_a_variable * cnf_->variables() +
               (is_loaded_ ? 0 : steps_for_a_clause * cnf_->clauses.size()) +
               (is_imported_ ? 0 : steps_for_the_import);
    }

    Reply ask(LiteralSpan assumptions, Steps most, Model& model) override {
        if (!meter_) return ask_once(assumptions, most, model);
        // The question goes in growing slices, so that the meter can stop it between two.
        if (!is_loaded_) meter_->tick(overhead());
        Steps spent = 0;
        while (true) {
            const Steps slice =
                std::min(most - spent, tuning::oracle::steps_of_a_first_slice + spent / 2);
            const auto [verdict, steps] = ask_once(assumptions, slice, model);
            meter_->tick(steps);
            spent += steps;
            if (verdict != Verdict::unknown || spent >= most) return {verdict, spent};
        }
    }

    void learn(LiteralSpan clause) override {
        assert(is_loaded_);
        const WithGil gil;
        call_python(solver_.attr("learn"), ids_of(clause));
    }

  private:
    Reply ask_once(LiteralSpan assumptions, Steps most, Model& model) {
        const WithGil gil;
        if (!is_loaded_) call_python(solver_.attr("load"), int_bytes(cnf_->dimacs()));
        is_loaded_ = is_imported_ = true;

        const nb::tuple reply(
            call_python(solver_.attr("ask"), ids_of(assumptions), conflicts_within(most)));
        const Steps steps =
            overhead() + count_search(nb::cast<Steps>(reply[2]), nb::cast<Steps>(reply[3]));
        if (reply[0].is_none()) return {Verdict::unknown, steps};
        if (!nb::cast<bool>(reply[0])) return {Verdict::unsatisfiable, steps};
        // A variable that the solver has never seen is in no clause, and keeps its value.
        for (const nb::handle id : nb::list(reply[1])) {
            const Literal literal = Literal::from_dimacs(nb::cast<std::int32_t>(id));
            if (literal.variable() < model.size()) model.set(literal);
        }
        return {Verdict::satisfiable, steps};
    }

    static nb::list ids_of(LiteralSpan literals) {
        nb::list ids;
        for (const Literal literal : literals) ids.append(literal.dimacs());
        return ids;
    }

    // PySAT's budgets are in conflicts, whose cost is known only from earlier calls.
    nb::object conflicts_within(Steps steps) const {
        if (steps >= unlimited) return nb::none();
        return nb::int_(1 + steps / (tuning::oracle::steps_for_a_conflict +
                                     steps_so_far_ / (1 + conflicts_so_far_)));
    }

    Steps count_search(Steps conflicts, Steps propagations) {
        const Steps propagating = propagations * (tuning::oracle::steps_for_a_propagation +
                                                  cnf_->length() / (1 + cnf_->variables()));
        conflicts_so_far_ += conflicts;
        steps_so_far_ += propagating;
        return propagating + conflicts * tuning::oracle::steps_for_a_conflict;
    }

    nb::object solver_;
    Heartbeat* const meter_;
    const Cnf* cnf_ = nullptr;
    Steps conflicts_so_far_ = 0;
    Steps steps_so_far_ = 0;  // of propagations
    bool is_loaded_ = false;
    // Counted for each oracle, whatever the process has done before, so that results repeat.
    bool is_imported_;
};

}  // namespace allsat2
