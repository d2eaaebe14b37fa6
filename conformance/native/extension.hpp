// Can every member of every row be extended to satisfy the clauses that have hidden variables?
//
// A row's 0s and 1s force some hidden values, and must have at least one model. Its other columns
// are open. A clause with an open column is in doubt unless it is forced to hold, or a hidden value
// of that model satisfies it. Those in doubt, and all that are tied to them by hidden variables
// that are not forced, are the row's residue; residue.hpp deals with that. All other hidden
// variables keep their values from the model, which satisfy all other clauses for every member.

#pragma once

#include <optional>
#include <stdexcept>
#include <utility>

#include "memo.hpp"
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
        for (std::size_t index = 0; index < clauses_.size(); ++index) {
            for (const Literal literal : clauses_[index]) {
                if (!is_hidden(literal)) set_bit(used_columns_.data(), variable_of(literal));
            }
        }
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
            used_part_.clear();
            for (std::size_t word = 0; word < rows_.words(); ++word) {
                used_part_.push_back(rows_[row].fixed[word] & used_columns_[word]);
                used_part_.push_back(rows_[row].ones[word] & used_columns_[word]);
            }
            if (passed_.contains(used_part_)) continue;
            if (group.size() > 1)
                rows_[row].for_each_literal([&](Literal x) { solver_.assume(x); });
            if (!extends(row)) non_model = {row, solver_.failed_assumptions()};
            if (!non_model && rows_.bonds(row).empty()) passed_.add(used_part_);
            solver_.retract(depth);
        }
    }

    // If it is false, the solver has just refuted some members of the row.
    bool extends(RowIndex row) {
        if (!solver_.propagate() || (!adapt_model() && !find_model())) return false;
        open_columns_.clear();
        for (std::size_t word = 0; word < rows_.words(); ++word) {
            for_each_bit(used_columns_[word] & ~rows_[row].fixed[word], word,
                         [&](Variable column) { open_columns_.push_back(column); });
        }
        // An open column takes both values in the row, so neither may be forced.
        for (const Variable column : open_columns_) {
            for (const Literal x : {literal_of(column, true), literal_of(column, false)}) {
                if (solver_.is_false(x)) return refute({x});
            }
        }
        bonds_.load(rows_.bonds(row));
        gather_residue();
        if (unsatisfied_.empty() || served_.contains(unsatisfied_)) return true;
        const Residue residue = renumbered_residue();
        const auto member = ResidueProof(residue, patience_, pulse_).find_unserved();
        if (!member) {
            if (residue.bonds.size() == 0) served_.add(unsatisfied_);
            return true;
        }
        return refute(in_columns(row, *member));
    }

    // The literals are known to have no model in the row. The solver confirms it and finds the
    // cause.
    bool refute(const Literals& literals) {
        for (const Literal literal : literals) solver_.assume(literal);
        if (solver_.solve()) throw std::logic_error("the checker contradicts itself");
        return false;
    }

    // The last row's model, with the forced values put in, is often a model too.
    bool adapt_model() {
        if (in_model_.empty()) return false;
        scratch_.clear();
        pulse_.tick(solver_.trail().size());
        for (const Literal literal : solver_.trail()) {
            if (in_model_[literal]) continue;
            in_model_[literal] = true;
            in_model_[negation(literal)] = false;
            scratch_.push_back(negation(literal));
        }
        for (const Literal lost : scratch_) {
            for (const std::uint32_t index : having_.of_literal(lost)) {
                if (!has(clauses_[index], [&](Literal x) { return in_model_[x]; })) return false;
            }
        }
        return true;
    }

    bool find_model() {
        if (!solver_.solve()) return false;
        in_model_.assign(2 * numbers_.size(), false);
        for (const Literal literal : solver_.trail()) in_model_[literal] = true;
        return solver_.propagate();
    }

    template <class Test>
    bool has(Clause clause, Test passes) {
        pulse_.tick(clause.size());
        for (const Literal literal : clause) {
            if (passes(literal)) return true;
        }
        return false;
    }

    // Fills `unsatisfied_`, and numbers the variables of these clauses. A leader stands for its
    // followers.
    void gather_residue() {
        forget_residue();
        const auto is_forced = [&](Literal x) { return solver_.is_true(x); };
        const auto serves = [&](Literal x) { return is_hidden(x) ? in_model_[x] : is_forced(x); };
        for (const Variable column : open_columns_) {
            for (const std::uint32_t index : having_.of_variable(column)) {
                if (!is_met_[index] && !has(clauses_[index], serves)) gather(index);
            }
        }
        for (std::size_t next = 0; next < hidden_.size(); ++next) {
            for (const std::uint32_t index : having_.of_variable(hidden_[next])) {
                if (!is_met_[index] && !has(clauses_[index], is_forced)) gather(index);
            }
        }
    }

    void gather(std::uint32_t index) {
        is_met_[index] = true;
        met_.push_back(index);
        scratch_.clear();
        for (const Literal x : clauses_[index]) {
            if (!solver_.is_false(x)) scratch_.push_back(is_hidden(x) ? x : bonds_.leader(x));
        }
        if (!tidy(scratch_)) return;
        unsatisfied_.insert(unsatisfied_.end(), scratch_.begin(), scratch_.end());
        unsatisfied_.push_back(none);
        for (const Literal literal : scratch_) number(literal);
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

    // A member of the residue, with the followers of its leaders.
    Literals in_columns(RowIndex row, const Literals& member) const {
        Literals literals;
        std::vector<char> is_in_member(2 * width_);
        for (const Literal inner : member) {
            literals.push_back(literal_of(columns_[variable_of(inner)], is_positive(inner)));
            is_in_member[literals.back()] = true;
        }
        for_each_implication(rows_.bonds(row), [&](Literal, Literal follower) {
            const Literal leader = bonds_.leader(follower);
            if (leader != follower && is_in_member[leader]) literals.push_back(follower);
        });
        return literals;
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
    // For each literal, whether the model has it. It is empty until there is one.
    std::vector<char> in_model_;
    BondIndex bonds_;
    // Those that are in some clause.
    Mask used_columns_;
    // Those of them that are open in the current row.
    std::vector<Variable> open_columns_;

    // The residue of the current row: what is left of its clauses, each ended by `none`.
    Literals unsatisfied_;
    // Its variables, and the place of each in its list.
    std::vector<Variable> columns_, hidden_;
    // The clauses that were looked at for it.
    std::vector<std::uint32_t> met_;
    std::vector<char> is_met_;
    std::vector<Variable> numbers_;
    Literals scratch_;

    // Residues that can be satisfied whatever their open columns are. Many rows leave the same.
    Memo<Literal> served_;
    // The used columns of rows without bonds that have passed. Many rows differ only elsewhere.
    Memo<Word> passed_;
    Mask used_part_;
};

}  // namespace checker
