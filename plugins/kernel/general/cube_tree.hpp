// Cuts the models of a general CNF into *cubes*: partial assignments, under each of which a 2-CNF
// is left (§7.3). remainder.hpp says what long clauses and their excess are.
//
// The cubes are leaves of one decision tree, so they are disjoint. The tree is walked depth first,
// and only the current path is stored. A SAT solver, run from Python, shows which branches have
// models. Of two branches, the one that agrees with a fixed reference model comes first, so the
// order never depends on the solver.

#pragma once

#include <functional>
#include <optional>

#include "general/remainder.hpp"

namespace allsat2 {

class CubeTree {
  public:
    using Values = std::function<bool(Variable)>;
    using Literals = std::vector<std::int32_t>;  // as in DIMACS

    CubeTree(const Input&, const Values& reference, Heartbeat&);

    // Follows a model that lies under the path, and returns whether that led to a leaf. If not, the
    // path now ends in a first branch, and the model lies in the second.
    bool descend(const Values& model);

    // Goes from the root to the leaf of a row, and returns clauses that block all leaves before it.
    std::vector<Literals> seek(const Values& row);

    // Leaves the current branch for the next one, and returns the clause that blocks what was left.
    // Branches of decisions with an excess of at most `most_excess` are skipped. Empty at the end.
    Literals next_branch(std::size_t most_excess);

    // The decisions whose second branch is still to come. The blocking clauses imply the others.
    Literals open_decisions() const;

    // At a leaf: a 2-CNF with the same projected models, each clause ended by 0.
    Literals two_cnf() const;

    // Whether a row gives the shown variables on the path the values that they have there.
    bool agrees_with(const Values& row) const;
    std::size_t root_excess() const { return root_excess_; }

  private:
    using ClauseId = Remainder::ClauseId;

    // A decision whose other branch is still to come.
    struct Decision {
        Literal literal;
        std::size_t trail_mark;
        std::uint32_t cursor;
        std::size_t excess;
    };

    bool is_long(ClauseId clause) const { return remainder_.length(clause) > 2; }
    bool can_split_on(Variable variable) const {
        return remainder_.shown(variable) && !remainder_.decided(variable);
    }
    bool is_splittable(ClauseId) const;
    Variable choose_pivot();
    void collect_candidates();
    std::uint64_t look_ahead(Variable);
    Variable shown_variable_near_long_clause();
    Literal next_literal();
    bool decide(Literal, bool first_branch);
    Literals blocking_clause(Literal last) const;

    Heartbeat& heartbeat_;
    Remainder remainder_;
    std::vector<bool> reference_;
    std::size_t root_mark_;
    std::size_t root_excess_;
    std::vector<std::int32_t> shown_;
    std::vector<ClauseId> long_clauses_;  // those that were long at the root
    std::uint32_t cursor_ = 0;            // no long clause before it has a variable to split on
    std::vector<Decision> decisions_;

    std::vector<Variable> candidates_;
    std::vector<std::uint32_t> frequency_;  // by variable; 0 except for the candidates
    std::vector<std::uint8_t> reached_;     // by clause; 0 between searches
};

}  // namespace allsat2
