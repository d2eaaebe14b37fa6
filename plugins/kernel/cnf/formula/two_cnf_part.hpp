// Collects a part of a general CNF that has no long clause, as input for the code on 2-CNF.

#pragma once

#include <cassert>

#include "cnf/formula/cnf.hpp"
#include "support/input.hpp"

namespace allsat2 {

class TwoCnfPart {
  public:
    explicit TwoCnfPart(const Cnf& cnf) : cnf_(cnf), numbers_(cnf.variables()) {}

    // All variables come first, and then the clauses of two literals.
    void add_variable(Variable variable) {
        numbers_[variable] = ++variables_;
        if (!cnf_.shown[variable]) return;
        shown_ids_.push_back(variables_);
        shown_.push_back(variable);
    }
    void add_clause(Literal first, Literal second) {
        assert(first.variable() != second.variable());
        literals_.insert(literals_.end(), {id_of(first), id_of(second), 0});
        if (!first.value() || !second.value()) return;
        for (const Variable variable : {first.variable(), second.variable()}) {
            if (cnf_.shown[variable]) positive_ = std::min(positive_, variable);
        }
    }
    void clear() {
        variables_ = 0;
        shown_.clear();
        shown_ids_.clear();
        literals_.clear();
        positive_ = none;
    }

    Input input() const { return {static_cast<std::uint32_t>(variables_), literals_, shown_ids_}; }
    // By column of the input.
    std::span<const Variable> shown() const { return shown_; }
    // The lowest shown variable of the clauses without a negation, or none.
    Variable positive_variable() const { return positive_; }

  private:
    std::int32_t id_of(Literal literal) const {
        assert(1 <= numbers_[literal.variable()] && numbers_[literal.variable()] <= variables_);
        return literal.value() ? numbers_[literal.variable()] : -numbers_[literal.variable()];
    }

    const Cnf& cnf_;
    std::vector<std::int32_t> numbers_;  // by variable, its DIMACS id in the part
    std::int32_t variables_ = 0;
    std::vector<Variable> shown_;
    std::vector<std::int32_t> shown_ids_;
    std::vector<std::int32_t> literals_;
    Variable positive_ = none;
};

}  // namespace allsat2
