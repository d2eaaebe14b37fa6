// An oracle that also finds out where all the models are, by one loop of blocking clauses.
//
// A *region* is a model with some of its literals, which are *fixed*; it holds all assignments with
// those. The solver is asked for a model outside of all regions, again and again, and keeps what it
// has learnt. While models are hard to find, one that is far from all regions starts a new one.
// Any other joins the nearest, which frees the literals in which they differ. So a few regions can
// hold millions of models.
//
// Once no model is left outside, the survey is *complete*. Then the literals that all regions share
// are the backbone, and a branch that meets no region is refuted without a call.
//
// The blocking clauses hold only under an assumption, the *switch*. So the same solver answers the
// questions about branches. Once one has been hard, they earn the survey its steps.

#pragma once

#include <optional>

#include "cnf/formula/oracle.hpp"

namespace allsat2 {

class Survey final : public Oracle {
  public:
    // A question or a model is *hard* if it takes so many conflicts.
    Survey(Oracle& solver, Steps hard_conflicts, Heartbeat& heartbeat)
        : solver_(solver), hard_conflicts_(hard_conflicts), heartbeat_(heartbeat) {}

    // Starts over.
    void focus_on(const Cnf&) override;
    // Later questions are about a formula with the same projected models, whose variable i is
    // originals[i] of the present one. If the solver has had hard work, it stays as it is.
    void move_on_to(const Cnf&, std::span<const Variable> originals);

    Steps overhead() const override { return solver_.overhead(); }
    Reply ask(LiteralSpan assumptions, Steps most, Model&) override;
    void learn(LiteralSpan clause) override { solver_.learn(translated(clause)); }

    // Whether it is complete, and no region has this literal.
    bool rules_out(Literal) const;

  private:
    struct Region {
        Model model;
        std::vector<std::uint8_t> is_fixed;  // by variable

        bool rules_out(Literal literal) const {
            return is_fixed[literal.variable()] && !model.holds(literal);
        }
        std::vector<Literal> fixed_literals() const;
    };

    std::vector<Literal> translated(LiteralSpan) const;
    Steps steps_due() const;
    Steps go_on(Steps most);
    void add(const Model&);
    // These take the solver's literals, and leave a model in found_.
    Reply look_up(LiteralSpan assumptions, Steps most);
    Reply ask_within(const Region&, LiteralSpan assumptions, Steps most);
    Reply ask_solver(std::vector<Literal> assumptions, Steps most);

    Oracle& solver_;
    const Steps hard_conflicts_;
    Heartbeat& heartbeat_;
    // By variable of the questions, that of the solver. Nothing while they are the same.
    std::optional<std::vector<Variable>> originals_;
    std::vector<std::uint8_t> shown_;  // by variable; no other is ever fixed
    Literal switch_;
    Model found_;

    std::vector<Region> regions_;
    bool is_complete_ = false;
    Steps models_ = 0;
    Steps conflicts_ = 0;  // of the questions too
    Steps asked_ = 0;      // the steps of the questions, from the first hard one on
    Steps spent_ = 0;      // its own
    Steps spent_on_easy_ = 0;
};

}  // namespace allsat2
