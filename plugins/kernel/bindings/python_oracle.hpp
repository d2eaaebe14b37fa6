// The oracle of cnf/formula/oracle.hpp, as calls to a Python object: _native/solver.py has the
// other side.

#pragma once

#include "bindings/python.hpp"
#include "cnf/formula/oracle.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// It must be made and destroyed with the GIL held.
class PythonOracle final : public Oracle {
  public:
    // A `meter` is told of all work but the import, and changes no answer. Who `is_hurried` is
    // running PySAT already, and must be able to stop a question soon.
    explicit PythonOracle(nb::object solver, Heartbeat* meter = nullptr, bool is_hurried = false)
        : solver_(std::move(solver)),
          meter_(meter),
          first_slice_(is_hurried ? tuning::oracle::steps_of_a_hurried_slice
                                  : tuning::oracle::steps_of_a_first_slice),
          is_imported_(is_hurried) {}

    void focus_on(const Cnf& cnf) override {
        unloaded_ = &cnf;
        variables_ = cnf.variables();
        length_ = cnf.length();
    }

    Steps overhead() const override {
        using namespace tuning::oracle;
        return steps_for_a_call + steps_for_a_variable * variables_ +
               (unloaded_ ? steps_for_a_clause * unloaded_->clauses.size() : 0) +
               (is_imported_ ? 0 : steps_for_the_import);
    }

    Reply ask(LiteralSpan assumptions, Steps most, Model& model) override {
        load();
        // A meter can stop the question only between two slices, which grow.
        Reply all;
        do {
            const Steps slice = std::min(most - all.steps, first_slice_ + all.steps / 2);
            const Reply reply = ask_once(assumptions, slice, model);
            if (meter_) meter_->tick(reply.steps);
            all.add(reply);
        } while (all.verdict == Verdict::unknown && all.steps < most);
        return all;
    }

    void learn(LiteralSpan clause) override {
        load();
        const WithGil gil;
        call_python(solver_.attr("learn"), ids_of(clause));
    }

  private:
    void load() {
        if (!unloaded_) return;
        is_imported_ = true;
        if (meter_) meter_->tick(overhead());
        const WithGil gil;
        const std::size_t spare = variables_ + 2;  // It may be told of one new variable.
        call_python(solver_.attr("load"), int_bytes(unloaded_->dimacs()), spare);
        unloaded_ = nullptr;
    }

    Reply ask_once(LiteralSpan assumptions, Steps most, Model& model) {
        const WithGil gil;
        const nb::tuple reply(
            call_python(solver_.attr("ask"), ids_of(assumptions), conflicts_within(most)));
        const auto conflicts = nb::cast<Steps>(reply[2]);
        const Steps steps = overhead() + count_search(conflicts, nb::cast<Steps>(reply[3]));
        if (reply[0].is_none()) return {Verdict::unknown, steps, conflicts};
        if (!nb::cast<bool>(reply[0])) return {Verdict::unsatisfiable, steps, conflicts};
        // A variable that the solver has never seen is in no clause, and keeps its value.
        for (const nb::handle id : nb::list(reply[1])) {
            const Literal literal = Literal::from_dimacs(nb::cast<std::int32_t>(id));
            if (literal.variable() < model.size()) model.set(literal);
        }
        return {Verdict::satisfiable, steps, conflicts};
    }

    static nb::list ids_of(LiteralSpan literals) {
        nb::list ids;
        for (const Literal literal : literals) ids.append(literal.dimacs());
        return ids;
    }

    // PySAT's budgets are in conflicts, whose cost is known only from earlier calls.
    Steps conflicts_within(Steps steps) const {
        return 1 + steps / (tuning::oracle::steps_for_a_conflict +
                            steps_so_far_ / (1 + conflicts_so_far_));
    }

    Steps count_search(Steps conflicts, Steps propagations) {
        const Steps propagating =
            propagations * (tuning::oracle::steps_for_a_propagation + length_ / (1 + variables_));
        conflicts_so_far_ += conflicts;
        steps_so_far_ += propagating;
        return propagating + conflicts * tuning::oracle::steps_for_a_conflict;
    }

    nb::object solver_;
    Heartbeat* const meter_;
    const Steps first_slice_;
    const Cnf* unloaded_ = nullptr;
    std::size_t variables_ = 0;
    std::size_t length_ = 0;
    Steps conflicts_so_far_ = 0;
    Steps steps_so_far_ = 0;  // of propagations
    // Counted for each oracle, whatever the process has done before, so that results repeat.
    bool is_imported_;
};

}  // namespace allsat2
