#pragma once

#include <functional>
#include <optional>

#include "remainder.hpp"

namespace allsat2 {

// Cuts the models of a general CNF into cubes, under each of which a 2-CNF is left. The cubes are
// leaves of one decision tree, so they are disjoint. The tree is walked depth first, and only the
// current path is stored. A SAT solver shows the way: each of its models leads to a leaf.
class CubeTree {
  public:
    CubeTree(const Input&, Heartbeat&);

    // Extends the path to the leaf that holds the model `value_of`, which must lie under the path.
    // Returns a 2-CNF, each clause ended by 0, with the same projected models as that leaf.
    std::vector<std::int32_t> descend(const std::function<bool(Variable)>& value_of);

    // Leaves the current branch, which is exhausted, for the next one, and returns the clause that
    // blocks what was left. Its last literal opens the new branch; the others negate the decisions
    // above it whose other branch is still to come. Empty at the end of the tree.
    std::vector<std::int32_t> next_branch();

  private:
    using ClauseId = Remainder::ClauseId;

    // A decision whose other branch is still to come.
    struct Decision {
        Literal literal;
        std::size_t trail_mark;
        std::uint32_t cursor;
    };

    bool is_long(ClauseId clause) const { return remainder_.length(clause) > 2; }
    bool can_split_on(Variable variable) const {
        return remainder_.visible(variable) && !remainder_.decided(variable);
    }
    bool is_splittable(ClauseId) const;
    Variable choose_pivot();
    void collect_candidates();
    std::uint64_t look_ahead(Variable);
    Variable visible_variable_near_long_clause();
    std::vector<std::int32_t> two_cnf() const;

    Heartbeat& heartbeat_;
    Remainder remainder_;
    bool consistent_;
    std::vector<std::int32_t> columns_;
    std::vector<ClauseId> long_clauses_;  // those that were long at the root
    std::uint32_t cursor_ = 0;            // no long clause before it has a variable to split on
    std::vector<Decision> decisions_;

    std::vector<Variable> candidates_;
    std::vector<std::uint32_t> occurrences_;  // by variable; 0 except for the candidates
    std::vector<std::uint8_t> reached_;       // by clause; 0 between searches
};

}  // namespace allsat2
