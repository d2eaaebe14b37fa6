// Can every member of every row be extended to satisfy the clauses that have hidden variables?
//
// A row's 0s and 1s must have one extension, and they force some hidden values. Its other columns
// are open. The clauses that are not yet satisfied, and that are tied to an open column by
// variables without a value, are the row's residue; residue.hpp deals with that. The remaining
// clauses are the same for all members, so the one extension satisfies them for all.

#pragma once

#include <optional>
#include <set>
#include <stdexcept>

#include "regions.hpp"
#include "residue.hpp"
#include "shown_clauses.hpp"

namespace checker {

class Extension final : public Visitor {
  public:
    // Rows that are proved already are passed over. It may throw `OutOfPatience`.
    Extension(const Rows& rows, const Clauses& clauses, const std::vector<bool>& is_proved,
              std::size_t patience, Pulse& pulse)
        : rows_(rows),
          width_(static_cast<Variable>(rows.width())),
          clauses_(without_blocked(clauses, width_, pulse)),
          having_(clauses_),
          is_proved_(is_proved),
          patience_(patience),
          pulse_(pulse),
          solver_(clauses_, width_, pulse),
          bonds_(width_),
          used_columns_(rows.words()),
          is_met_(clauses_.size()),
          numbers_(std::max(clauses_.variable_limit(), width_), none) {
        bool is_two_cnf = true;
        for (std::size_t index = 0; index < clauses_.size(); ++index) {
            is_two_cnf = is_two_cnf && clauses_[index].size() <= 2;
            for (const Literal literal : clauses_[index]) {
                if (!is_hidden(literal)) set_bit(used_columns_.data(), variable_of(literal));
            }
        }
        // Propagation leaves of a 2-CNF only some of its own clauses, which have a model if it has.
        is_propagation_enough_ = is_two_cnf && solver_.solve();
        Walk(rows, *this, Tangles::keep, pulse).run();
    }

    std::optional<NonModel> non_model;

  private:
    void enter(Literal literal) override { solver_.assume(literal); }
    void share(Literal literal) override { solver_.assume(literal); }
    std::size_t mark() const override { return solver_.depth(); }
    void leave(std::size_t mark) override { solver_.retract(mark); }
    bool is_done() const override { return non_model.has_value(); }

    void settle(std::span<const RowIndex> group) override {
        const std::size_t depth = solver_.depth();
        for (const RowIndex row : group) {
            if (is_proved_[row] || non_model) continue;
            if (group.size() > 1)
                rows_[row].for_each_literal([&](Literal x) { solver_.assume(x); });
            if (!extends(row)) non_model = {row, solver_.failed_assumptions()};
            solver_.retract(depth);
        }
    }

    // If it is false, the solver has just refuted some members of the row.
    bool extends(RowIndex row) {
        if (!(is_propagation_enough_ || solver_.solve()) || !solver_.propagate()) return false;
        bonds_.load(rows_.bonds(row));
        gather_residue(rows_[row]);
        if (unsatisfied_.empty() || served_.contains(unsatisfied_)) return true;
        const Residue residue = renumbered_residue();
        const auto member = ResidueProof(residue, patience_, pulse_).find_unserved();
        if (!member) {
            if (residue.bonds.size() == 0) remember_as_served();
            return true;
        }
        assume_member(row, *member);
        if (solver_.solve()) throw std::logic_error("the checker's two solvers disagree");
        return false;
    }

    void remember_as_served() {
        remembered_ += unsatisfied_.size();
        if (remembered_ > most_remembered) {
            served_.clear();
            remembered_ = 0;
        }
        served_.insert(unsatisfied_);
    }

    // Fills `unsatisfied_`, and numbers the variables of these clauses. A leader stands for its
    // followers.
    void gather_residue(Row row) {
        forget_residue();
        for (std::size_t word = 0; word < row.words; ++word) {
            for_each_bit(used_columns_[word] & ~row.fixed[word], word,
                         [&](Variable column) { gather_clauses_of(column, row); });
        }
        for (std::size_t next = 0; next < hidden_.size(); ++next)
            gather_clauses_of(hidden_[next], row);
    }

    void gather_clauses_of(Variable variable, Row row) {
        for (const std::uint32_t index : having_.of_variable(variable)) {
            if (std::exchange(is_met_[index], true)) continue;
            met_.push_back(index);
            const Clause clause = clauses_[index];
            pulse_.tick(clause.size());
            const auto holds = [&](Literal x) {
                return is_hidden(x) ? solver_.is_true(x) : row.has(x);
            };
            if (std::any_of(clause.begin(), clause.end(), holds)) continue;
            open_.clear();
            for (const Literal literal : clause) {
                if (is_hidden(literal) ? solver_.is_false(literal) : row.has(negation(literal)))
                    continue;
                open_.push_back(is_hidden(literal) ? literal : bonds_.leader(literal));
            }
            if (!tidy(open_)) continue;
            unsatisfied_.insert(unsatisfied_.end(), open_.begin(), open_.end());
            unsatisfied_.push_back(none);
            for (const Literal literal : open_) number(literal);
        }
    }

    void number(Literal literal) {
        if (numbers_[variable_of(literal)] != none) return;
        std::vector<Variable>& kind = is_hidden(literal) ? hidden_ : columns_;
        numbers_[variable_of(literal)] = static_cast<Variable>(kind.size());
        kind.push_back(variable_of(literal));
    }

    void forget_residue() {
        for (const std::uint32_t index : met_) is_met_[index] = false;
        for (const Variable variable : columns_) numbers_[variable] = none;
        for (const Variable variable : hidden_) numbers_[variable] = none;
        for (auto* list : {&met_, &columns_, &hidden_, &unsatisfied_}) list->clear();
    }

    Residue renumbered_residue() const {
        Residue residue;
        residue.first_hidden = static_cast<Variable>(columns_.size());
        const auto renumbered = [&](Literal x) {
            const Variable offset = is_hidden(x) ? residue.first_hidden : 0;
            return literal_of(offset + numbers_[variable_of(x)], is_positive(x));
        };
        Literals clause;
        const auto end_clause = [&](Clauses& clauses) {
            tidy(clause);
            clauses.add(clause);
            clause.clear();
        };
        for (const Literal literal : unsatisfied_) {
            literal == none ? end_clause(residue.clauses) : clause.push_back(renumbered(literal));
        }
        for (const Variable column : columns_) {
            for (const Literal body : {literal_of(column, true), literal_of(column, false)}) {
                const Literal head = bonds_.head(body);
                if (head == none || numbers_[variable_of(head)] == none) continue;
                clause = {negation(renumbered(head)), renumbered(body)};
                end_clause(residue.bonds);
            }
        }
        return residue;
    }

    // `member` is in the numbers of the residue.
    void assume_member(RowIndex row, const Literals& member) {
        std::vector<char> is_assumed(2 * width_);
        for (const Literal inner : member) {
            const Literal literal = literal_of(columns_[variable_of(inner)], is_positive(inner));
            solver_.assume(literal);
            is_assumed[literal] = true;
        }
        for_each_implication(rows_.bonds(row), [&](Literal, Literal follower) {
            const Literal leader = bonds_.leader(follower);
            if (leader != follower && is_assumed[leader]) solver_.assume(follower);
        });
    }

    bool is_hidden(Literal literal) const { return variable_of(literal) >= width_; }

    const Rows& rows_;
    const Variable width_;
    const Clauses clauses_;
    const Occurrences having_;
    const std::vector<bool>& is_proved_;
    std::size_t patience_;
    Pulse& pulse_;
    Solver solver_;
    bool is_propagation_enough_;
    BondIndex bonds_;
    // Those that are in some clause.
    Mask used_columns_;

    // The residue of the current row: what is left of its clauses, each ended by `none`.
    Literals unsatisfied_;
    // Its variables, and the place of each in its list.
    std::vector<Variable> columns_, hidden_;
    // The clauses that were looked at for it.
    std::vector<std::uint32_t> met_;
    std::vector<char> is_met_;
    std::vector<Variable> numbers_;
    Literals open_;

    // Residues that can be satisfied whatever their open columns are. Many rows leave the same.
    std::set<Literals> served_;
    std::size_t remembered_ = 0;
    static constexpr std::size_t most_remembered = 1 << 21;  // literals
};

}  // namespace checker
