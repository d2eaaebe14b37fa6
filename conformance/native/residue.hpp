// Can every member of a row be extended to the hidden variables of the clauses that the row
// leaves open?
//
// Blocked clauses go first. The others fall into parts that share no hidden variable, and each part
// can be satisfied by itself. Hidden values that serve one member serve all that satisfy the
// clauses which those values leave over. So one solver looks for a member that no values so far
// serve, and another for values that do.

#pragma once

#include <exception>
#include <optional>
#include <utility>

#include "blocked.hpp"
#include "solver.hpp"

namespace checker {

// It has numbers of its own, which are small: the open columns, then the hidden variables.
struct Residue {
    Variable first_hidden = 0;
    Clauses clauses;
    // The members are the values of the open columns that satisfy these.
    Clauses bonds;
};

// A part has needed more sets of hidden values than it was allowed.
struct OutOfPatience : std::exception {};

class ResidueProof {
  public:
    ResidueProof(const Residue& residue, std::size_t patience, Pulse& pulse)
        : residue_(residue),
          patience_(patience),
          pulse_(pulse),
          clauses_(without_blocked(residue.clauses, residue.first_hidden, pulse)) {}

    // Values of some open columns that a member has, and that cannot be extended.
    std::optional<Literals> find_unserved() {
        if (clauses_.size() == 0) return std::nullopt;
        const Occurrences having(clauses_);
        std::vector<char> is_taken(clauses_.size()), is_followed(clauses_.variable_limit());
        numbers_.resize(std::max(clauses_.variable_limit(), residue_.first_hidden), none);
        for (std::uint32_t seed = 0; seed < clauses_.size(); ++seed) {
            if (std::exchange(is_taken[seed], true)) continue;
            std::vector<std::uint32_t> part{seed};
            for (std::size_t next = 0; next < part.size(); ++next) {
                for (const Literal literal : clauses_[part[next]]) {
                    if (!is_hidden(literal) ||
                        std::exchange(is_followed[variable_of(literal)], true))
                        continue;
                    for (const std::uint32_t index : having.of_variable(variable_of(literal))) {
                        if (!std::exchange(is_taken[index], true)) part.push_back(index);
                    }
                }
            }
            if (auto member = find_unserved(part)) return member;
        }
        return std::nullopt;
    }

  private:
    // A clause with open columns, in the numbers of its part.
    struct Demand {
        Literals shown, hidden;
        // In the solver for hidden values: it asks that they satisfy the clause.
        Literal is_wanted;
        // In the solver for members: it implies that the member does not.
        Literal is_unmet = none;
    };

    std::optional<Literals> find_unserved(const std::vector<std::uint32_t>& part) {
        number_variables(part);
        Solver values(variables_.size(), pulse_);
        std::vector<Demand> demands = add_demands(part, values);

        // Most often, the same values serve all members.
        for (const Demand& demand : demands) values.assume(demand.is_wanted);
        if (values.solve()) return std::nullopt;

        Solver members(variables_.size(), pulse_);
        add_bonds(members);
        for (Demand& demand : demands) demand.is_unmet = members.new_falsifier(demand.shown);
        for (std::size_t round = 0; members.solve(); ++round) {
            if (round == patience_) throw OutOfPatience();
            values.retract(0);
            for (const Demand& demand : demands) {
                if (!satisfies(members, demand.shown)) values.assume(demand.is_wanted);
            }
            if (!values.solve()) return member_of(members);
            Literals is_unserved;
            for (const Demand& demand : demands) {
                if (!satisfies(values, demand.hidden)) is_unserved.push_back(demand.is_unmet);
            }
            members.add_clause(is_unserved);
        }
        return std::nullopt;
    }

    // Each part is numbered afresh, so that its solvers are no larger than it.
    void number_variables(const std::vector<std::uint32_t>& part) {
        for (const Variable variable : variables_) numbers_[variable] = none;
        variables_.clear();
        for (const std::uint32_t index : part) {
            for (const Literal literal : clauses_[index]) {
                if (is_in_part(literal)) continue;
                numbers_[variable_of(literal)] = static_cast<Variable>(variables_.size());
                variables_.push_back(variable_of(literal));
            }
        }
    }

    std::vector<Demand> add_demands(const std::vector<std::uint32_t>& part, Solver& values) const {
        std::vector<Demand> demands;
        Literals shown, hidden;
        for (const std::uint32_t index : part) {
            shown.clear();
            hidden.clear();
            for (const Literal x : clauses_[index])
                (is_hidden(x) ? hidden : shown).push_back(in_part(x));
            if (!shown.empty()) {
                demands.push_back({shown, hidden, values.new_literal()});
                hidden.push_back(negation(demands.back().is_wanted));
            }
            values.add_clause(hidden);
        }
        return demands;
    }

    // A bond with a column outside the part restricts nothing in it: its head can be false, or its
    // body true.
    void add_bonds(Solver& members) {
        if (!bonds_having_) bonds_having_.emplace(residue_.bonds);
        for (const Variable variable : variables_) {
            // A head may be in very many parts, so a bond is found by its other column.
            const auto indices = bonds_having_->of_variable(variable);
            if (indices.size() != 1) continue;
            const Clause bond = residue_.bonds[indices[0]];
            if (is_in_part(bond[0]) && is_in_part(bond[1])) {
                members.add_clause({in_part(bond[0]), in_part(bond[1])});
            }
        }
    }

    Literals member_of(const Solver& members) const {
        Literals member;
        for (const Variable variable : variables_) {
            const Literal positive = literal_of(variable, true);
            if (is_hidden(positive)) continue;
            member.push_back(literal_of(variable, members.is_true(in_part(positive))));
        }
        return member;
    }

    static bool satisfies(const Solver& solver, Clause clause) {
        return std::any_of(clause.begin(), clause.end(),
                           [&](Literal x) { return solver.is_true(x); });
    }

    bool is_hidden(Literal literal) const { return variable_of(literal) >= residue_.first_hidden; }
    bool is_in_part(Literal literal) const { return numbers_[variable_of(literal)] != none; }
    Literal in_part(Literal x) const {
        return literal_of(numbers_[variable_of(x)], is_positive(x));
    }

    const Residue& residue_;
    std::size_t patience_;
    Pulse& pulse_;
    Clauses clauses_;
    std::optional<Occurrences> bonds_having_;
    // The variables of the current part, and the number that each has in it.
    std::vector<Variable> variables_, numbers_;
};

}  // namespace checker
