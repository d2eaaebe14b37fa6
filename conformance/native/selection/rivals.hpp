// A rival of an assignment to the columns is a model that shows it not to be minimal, or maximal:
// it has all the assignment's better literals, and one more.

#pragma once

#include <optional>

#include "../member_search.hpp"
#include "selection.hpp"

namespace checker {

struct Beaten {
    RowIndex row;
    // Each has a literal for each column.
    Literals member, rival;
};

// The solver has the assignment in its first variables, and the rival in those after them.
class Rivals {
  public:
    Rivals(const Clauses& formula, std::size_t width, Only only, Pulse& pulse)
        : width_(static_cast<Variable>(width)),
          variables_(std::max(formula.variable_limit(), width_)),
          pulse_(pulse),
          solver_(width + variables_, pulse) {
        Literals clause, gains_one;
        for (std::size_t index = 0; index < formula.size(); ++index) {
            clause.clear();
            for (const Literal literal : formula[index]) clause.push_back(in_rival(literal));
            solver_.add_clause(clause);
        }
        for (Variable column = 0; column < width_; ++column) {
            const Literal better = better_literal(column, only);
            solver_.add_clause({negation(better), in_rival(better)});
            const Literal is_no_gain[] = {better, negation(in_rival(better))};
            gains_one.push_back(solver_.new_falsifier(is_no_gain));
        }
        solver_.add_clause(gains_one);
    }

    // A member of a row that has a rival. Rows that are proved already are passed over.
    std::optional<Beaten> find_beaten(const Rows& rows, const std::vector<bool>& is_proved) {
        const MemberSearch search(rows, solver_, is_proved, pulse_);
        if (search.found == none) return std::nullopt;
        Literals member(search.model.begin(), search.model.begin() + width_);
        return Beaten{search.found, std::move(member), rival_in(search.model, width_)};
    }

    // A rival of a model, with its hidden values. It tends to have the `preferred` literals.
    std::optional<Literals> find(const Literals& model, Clause preferred) {
        for (const Literal literal : preferred) solver_.prefer(in_rival(literal));
        for (Variable column = 0; column < width_; ++column) solver_.assume(model[column]);
        std::optional<Literals> rival;
        if (solver_.solve()) rival = rival_in(solver_.model(), variables_);
        solver_.retract(0);
        return rival;
    }

  private:
    Literal in_rival(Literal literal) const { return literal + 2 * width_; }

    Literals rival_in(const Literals& both, Variable variables) const {
        Literals rival;
        for (Variable variable = 0; variable < variables; ++variable) {
            rival.push_back(literal_of(variable, is_positive(both[width_ + variable])));
        }
        return rival;
    }

    // The columns, and those with the hidden variables.
    Variable width_, variables_;
    Pulse& pulse_;
    Solver solver_;
};

}  // namespace checker
