// Is each model in exactly one row? By regions.hpp, that can be asked of each region by itself.
//
// Rows overlap only within a region that has several. A model is missing if it lies in a region
// without rows, or in one with rows but outside them. Only the selected models count.

#pragma once

#include <optional>

#include "regions.hpp"
#include "selection/selected_search.hpp"
#include "solver.hpp"

namespace checker {

struct Overlap {
    RowIndex first, second;
    // A literal for each column.
    Literals member;
};

class Coverage final : public Visitor {
  public:
    Coverage(const Rows& rows, const Clauses& formula, Selection selection, Pulse& pulse)
        : rows_(rows),
          pulse_(pulse),
          selected_(rows, formula, selection, pulse),
          solver_(selected_.new_solver()) {
        Walk(rows, *this, Tangles::cut, pulse).run();
    }

    std::optional<Overlap> overlap;
    // A literal for each column.
    std::optional<Literals> missing;

  private:
    // A solver slows down under the clauses that block rows.
    static constexpr std::size_t rows_before_renewal = 2000;

    // A shared literal that is not yet known to hold in all models of its region.
    struct Debt {
        Literal literal;
        // How many literals had been entered.
        std::size_t depth;
    };

    // The solver assumes only what was entered.
    void enter(Literal literal) override { solver_.assume(literal); }
    std::size_t mark() const override { return solver_.depth(); }
    bool is_done() const override { return overlap && missing; }
    // Cuts at the variables of recent conflicts leave regions that are easy to refute.
    double preference(Variable column) const override { return solver_.activity(column); }

    void leave(std::size_t mark) override {
        solver_.retract(mark);
        while (!debts_.empty() && debts_.back().depth > mark) debts_.pop_back();
    }

    // A literal can be required here, or in each region that this one is cut into. There it mostly
    // follows by propagation; but a literal of all rows is better proved once.
    void share(Literal literal) override {
        if (solver_.depth() == 0) return require(literal);
        if (is_in_doubt(literal)) debts_.push_back({literal, solver_.depth()});
    }

    void settle(std::span<const RowIndex> group) override {
        require_debts();
        if (group.size() == 1) return require_bonds(rows_.bonds(group[0]));
        if (!overlap) compare_in_pairs(group);
        if (!missing) search_outside(group);
    }

    // False if it holds in all models under the assumptions, or if nobody wants to know any more.
    bool is_in_doubt(Literal literal) {
        return !missing && !solver_.is_true(literal) && solver_.propagate() &&
               !solver_.is_true(literal);
    }

    void require_debts() {
        due_.clear();
        for (const Debt& debt : debts_) {
            if (is_in_doubt(debt.literal)) due_.push_back(debt.literal);
        }
        std::sort(due_.begin(), due_.end(), [&](Literal a, Literal b) {
            return std::pair(preference(variable_of(a)), b) >
                   std::pair(preference(variable_of(b)), a);
        });
        for (const Literal literal : due_) require(literal);
    }

    // No row holds an assignment that has the assumptions but not this literal.
    void require(Literal literal) {
        if (!is_in_doubt(literal)) return;
        const std::size_t depth = solver_.depth();
        solver_.assume(negation(literal));
        missing = selected_.find_missing(solver_);
        solver_.retract(depth);
    }

    void require_bonds(Bonds bonds) {
        const std::size_t depth = solver_.depth();
        Literal assumed = none;
        for_each_implication(bonds, [&](Literal premise, Literal conclusion) {
            if (premise != assumed) {
                solver_.retract(depth);
                solver_.assume(assumed = premise);
            }
            require(conclusion);
        });
        solver_.retract(depth);
    }

    // The clauses that block the rows stay, which is harmless: they rule out no missing model.
    void search_outside(std::span<const RowIndex> group) {
        if (blocked_ > rows_before_renewal) renew_solver();
        blocked_ += group.size();
        for (const RowIndex row : group) {
            // Outside a row, one of its literals is false, or one of its bonds is broken.
            Literals outside;
            rows_[row].for_each_literal([&](Literal x) { outside.push_back(negation(x)); });
            for_each_implication(rows_.bonds(row), [&](Literal premise, Literal conclusion) {
                const Literal clause[] = {negation(premise), conclusion};
                outside.push_back(solver_.new_falsifier(clause));
            });
            solver_.add_clause(outside);
        }
        missing = selected_.find_missing(solver_);
    }

    void renew_solver() {
        const Literals assumptions = solver_.assumptions();
        solver_ = selected_.new_solver();
        for (const Literal literal : assumptions) solver_.assume(literal);
        blocked_ = 0;
    }

    void compare_in_pairs(std::span<const RowIndex> group) {
        for (std::size_t later = 1; later < group.size(); ++later) {
            pulse_.tick(later * (1 + rows_.words()));
            for (const RowIndex earlier : group.first(later)) {
                if (are_opposed(rows_[earlier], rows_[group[later]])) continue;
                const auto [first, second] = std::minmax(earlier, group[later]);
                if (auto member = common_member(first, second)) {
                    overlap = {first, second, std::move(*member)};
                    return;
                }
            }
        }
    }

    static bool are_opposed(Row a, Row b) {
        for (std::size_t word = 0; word < a.words; ++word) {
            if (a.fixed[word] & b.fixed[word] & (a.ones[word] ^ b.ones[word])) return true;
        }
        return false;
    }

    std::optional<Literals> common_member(RowIndex first, RowIndex second) const {
        Solver both(rows_.width(), pulse_);
        for (const RowIndex row : {first, second}) {
            rows_[row].for_each_literal([&](Literal literal) { both.add_clause({literal}); });
            for_each_implication(rows_.bonds(row),
                                 [&](Literal a, Literal b) { both.add_clause({negation(a), b}); });
        }
        return both.solve() ? std::optional(both.model()) : std::nullopt;
    }

    const Rows& rows_;
    Pulse& pulse_;
    SelectedSearch selected_;
    Solver solver_;
    std::size_t blocked_ = 0;
    std::vector<Debt> debts_;
    Literals due_;
};

}  // namespace checker
