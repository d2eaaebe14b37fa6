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
    // A `meter` is told of all work but the import.
    explicit PythonOracle(nb::object solver, Heartbeat* meter = nullptr, bool is_imported = false)
        : solver_(std::move(solver)), meter_(meter), is_imported_(is_imported) {}

    // Whether it may have given other answers than without the meter.
    bool was_interrupted() const { return was_interrupted_; }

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
            const Steps slice = tuning::oracle::steps_of_a_first_slice + all.steps / 2;
            const Steps left = most - all.steps;
            const Reply reply = ask_once(assumptions, meter_ ? std::min(left, slice) : left, model);
            was_interrupted_ |= meter_ && slice < left && reply.verdict == Verdict::unknown;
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
    nb::object conflicts_within(Steps steps) const {
        if (steps >= unlimited / 2) return nb::none();  // Some of them may have been spent.
        return nb::int_(1 + steps / (tuning::oracle::steps_for_a_conflict +
                                     steps_so_far_ / (1 + conflicts_so_far_)));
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
    const Cnf* unloaded_ = nullptr;
    std::size_t variables_ = 0;
    std::size_t length_ = 0;
    Steps conflicts_so_far_ = 0;
    Steps steps_so_far_ = 0;  // of propagations
    // Counted for each oracle, whatever the process has done before, so that results repeat.
    bool is_imported_;
    bool was_interrupted_ = false;
};

}  // namespace allsat2
