// Looks for a member of some row that a solver can extend to a model. The solver's first variables
// are the columns. It takes one SAT call for each row, however large the row.

#pragma once

#include <map>
#include <utility>
#include <vector>

#include "regions.hpp"
#include "solver.hpp"

namespace checker {

// Goes through the rows until one has such a member.
class MemberSearch final : public Visitor {
  public:
    // The rows that are `known` to have none are passed over.
    MemberSearch(const Rows& rows, Solver& solver, std::vector<bool> known, Pulse& pulse)
        : is_refuted(std::move(known)), rows_(rows), solver_(solver) {
        Walk(rows, *this, Tangles::keep, pulse).run();
    }

    // The rows that were shown to have none.
    std::vector<bool> is_refuted;
    // The row that has one, or `none`, and a literal for each of the solver's variables.
    RowIndex found = none;
    Literals model;

  private:
    void enter(Literal literal) override { solver_.assume(literal); }
    void share(Literal literal) override { solver_.assume(literal); }
    std::size_t mark() const override { return solver_.depth(); }
    void leave(std::size_t mark) override { solver_.retract(mark); }
    bool is_done() const override { return found != none; }

    void settle(std::span<const RowIndex> group) override {
        const std::size_t depth = solver_.depth();
        for (const RowIndex row : group) {
            if (is_refuted[row]) continue;
            if (group.size() > 1)
                rows_[row].for_each_literal([&](Literal x) { solver_.assume(x); });
            for_each_implication(rows_.bonds(row),
                                 [&](Literal a, Literal b) { solver_.assume(switch_for(a, b)); });
            if (solver_.solve()) {
                found = row;
                model = solver_.model();
            }
            solver_.retract(depth);
            if (is_done()) return;
            is_refuted[row] = true;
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
    Solver& solver_;
    std::map<std::pair<Literal, Literal>, Literal> switches_;
};

}  // namespace checker
