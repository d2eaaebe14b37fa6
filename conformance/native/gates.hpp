// A short proof that the rows of a projected circuit hold only models.
//
// The clauses of a circuit's gates are blocked, and so can be satisfied whatever its inputs are.
// So a row is sound if, with those clauses, it implies all the others. That takes one SAT call,
// however large the row.

#pragma once

#include <map>

#include "blocked.hpp"
#include "regions.hpp"
#include "solver.hpp"

namespace checker {

// Goes through the rows until the proof fails for one, which says nothing against that row.
class GateProof final : public Visitor {
  public:
    GateProof(const Rows& rows, const Clauses& clauses, Pulse& pulse)
        : is_proved(rows.size()),
          rows_(rows),
          solver_(std::max<std::size_t>(clauses.variable_limit(), rows.width()), pulse) {
        // A unit asks for the value of an output, and would hold back the gates below it.
        const Clauses longer = clauses.where([&](auto at) { return clauses[at].size() > 1; });
        const auto is_gate = find_blocked(longer, static_cast<Variable>(rows.width()), pulse);
        Literals another_is_false;
        for (std::size_t at = 0; at < clauses.size(); ++at) {
            if (clauses[at].size() == 1) another_is_false.push_back(negation(clauses[at][0]));
        }
        for (std::size_t at = 0; at < longer.size(); ++at) {
            if (is_gate[at]) {
                solver_.add_clause(longer[at]);
            } else {
                another_is_false.push_back(solver_.new_falsifier(longer[at]));
            }
        }
        solver_.add_clause(another_is_false);
        Walk(rows, *this, Tangles::keep, pulse).run();
    }

    std::vector<bool> is_proved;

  private:
    void enter(Literal literal) override { solver_.assume(literal); }
    void share(Literal literal) override { solver_.assume(literal); }
    std::size_t mark() const override { return solver_.depth(); }
    void leave(std::size_t mark) override { solver_.retract(mark); }
    bool is_done() const override { return has_failed_; }

    void settle(std::span<const RowIndex> group) override {
        const std::size_t depth = solver_.depth();
        for (const RowIndex row : group) {
            if (group.size() > 1)
                rows_[row].for_each_literal([&](Literal x) { solver_.assume(x); });
            for_each_implication(rows_.bonds(row),
                                 [&](Literal a, Literal b) { solver_.assume(switch_for(a, b)); });
            has_failed_ = solver_.solve();
            solver_.retract(depth);
            if (has_failed_) return;
            is_proved[row] = true;
        }
    }

    // A literal under which the premise implies the conclusion.
    Literal switch_for(Literal premise, Literal conclusion) {
        const auto [entry, is_new] = switches_.try_emplace({premise, conclusion});
        if (is_new) {
            entry->second = solver_.new_literal();
            solver_.add_clause({negation(entry->second), negation(premise), conclusion});
        }
        return entry->second;
    }

    const Rows& rows_;
    Solver solver_;
    std::map<std::pair<Literal, Literal>, Literal> switches_;
    bool has_failed_ = false;
};

}  // namespace checker
