// Finds a selected model that no row holds.
//
// A solver's models are the candidates. Its clauses say exactly which sizes are meant, but not all
// that makes a model minimal or maximal. So a candidate is tested for a rival, and one that has a
// rival is ruled out by more clauses. None of them rules out a missing model.

#pragma once

#include <optional>

#include "counter.hpp"
#include "rivals.hpp"
#include "support.hpp"

namespace checker {

class SelectedSearch {
  public:
    SelectedSearch(const Rows& rows, const Clauses& formula, Selection selection, Pulse& pulse)
        : rows_(rows),
          formula_(formula),
          selection_(selection),
          pulse_(pulse),
          variables_(std::max(formula.variable_limit(), static_cast<Variable>(rows.width()))) {
        Encoder encoder(variables_, pulse);
        Counter(encoder).require(selection.sizes, rows.width());
        if (selection.only != Only::all) {
            require_support(formula, rows.width(), selection.only, encoder);
            rivals_.emplace(formula, rows.width(), selection.only, pulse);
            having_.emplace(formula);
            for (Variable column = 0; column < rows.width(); ++column) {
                better_.push_back(better_literal(column, selection.only));
            }
        }
        conditions_ = std::move(encoder.clauses);
    }

    Solver new_solver() const {
        Solver solver(formula_, std::max(variables_, conditions_.variable_limit()), pulse_);
        for (std::size_t at = 0; at < conditions_.size(); ++at) solver.add_clause(conditions_[at]);
        return solver;
    }

    // No row may hold a model that the solver has under its assumptions. If one of those is
    // selected, this gives the columns of a missing model, though maybe of one from elsewhere.
    std::optional<Literals> find_missing(Solver& solver) {
        while (solver.solve()) {
            Literals candidate = solver.model();
            candidate.resize(variables_);
            const auto rival = rivals_ ? rivals_->find(candidate, candidate) : std::nullopt;
            if (!rival) return shown(std::move(candidate));
            solver.add_clause(against_same_change(candidate, *rival));
            Literals extreme = shown(without_rival(*rival));
            if (selection_.sizes.contain(size_of(extreme)) && !is_in_a_row(extreme)) return extreme;
            solver.add_clause(against_all_beaten_by(extreme));
        }
        return std::nullopt;
    }

  private:
    Literals shown(Literals model) const {
        model.resize(rows_.width());
        return model;
    }

    Literals without_rival(Literals model) {
        while (auto rival = rivals_->find(model, better_)) model = std::move(*rival);
        return model;
    }

    // The rival's new values improve any model that lacks one of its new columns, if each clause
    // that they may break keeps a true literal. This clause says that a model is not like that.
    Literals against_same_change(const Literals& model, const Literals& rival) {
        const auto is_in_rival = [&](Literal x) { return rival[variable_of(x)] == x; };
        const auto is_new = [&](Literal x) { return is_in_rival(x) && model[variable_of(x)] != x; };
        Literals lemma{*std::find_if(better_.begin(), better_.end(), is_new)};
        std::vector<char> is_kept(2 * variables_);
        const auto is_sure = [&](Literal x) { return is_new(x) || is_kept[x]; };
        for (const Literal literal : rival) {
            if (!is_new(literal)) continue;
            for (const std::uint32_t index : having_->of_literal(negation(literal))) {
                const Clause clause = formula_[index];
                pulse_.tick(clause.size());
                if (std::any_of(clause.begin(), clause.end(), is_sure)) continue;
                const Literal kept = *std::find_if(clause.begin(), clause.end(), is_in_rival);
                is_kept[kept] = true;
                lemma.push_back(negation(kept));
            }
        }
        return lemma;
    }

    // It rules out the model itself too, which must not be missing.
    Literals against_all_beaten_by(const Literals& extreme) const {
        Literals lemma;
        for (const Literal better : better_) {
            if (extreme[variable_of(better)] != better) lemma.push_back(better);
        }
        return lemma;
    }

    bool is_in_a_row(const Literals& model) {
        const auto has = [&](Literal x) { return model[variable_of(x)] == x; };
        Mask ones(rows_.words());
        for (const Literal literal : model) {
            if (is_positive(literal)) set_bit(ones.data(), variable_of(literal));
        }
        pulse_.tick(rows_.size());
        for (RowIndex index = 0; index < rows_.size(); ++index) {
            const Row row = rows_[index];
            bool fits = true;
            for (std::size_t word = 0; fits && word < row.words; ++word) {
                fits = (ones[word] & row.fixed[word]) == row.ones[word];
            }
            if (!fits) continue;
            for_each_implication(rows_.bonds(index),
                                 [&](Literal a, Literal b) { fits = fits && (!has(a) || has(b)); });
            if (fits) return true;
        }
        return false;
    }

    const Rows& rows_;
    const Clauses& formula_;
    Selection selection_;
    Pulse& pulse_;
    // The columns and the formula's hidden variables.
    Variable variables_;
    // What a candidate must satisfy beside the formula.
    Clauses conditions_;

    // These are only for minimal or maximal models.
    std::optional<Rivals> rivals_;
    std::optional<Occurrences> having_;
    Literals better_;
};

}  // namespace checker
