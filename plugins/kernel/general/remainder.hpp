// The *remainder* of a general CNF is what is left of it under a partial assignment. A clause is
// *long* while it has over two undecided literals and no true one. Without long clauses the
// remainder is a 2-CNF. For shown and hidden variables, see support/input.hpp.

#pragma once

#include <vector>

#include "support/heartbeat.hpp"
#include "support/input.hpp"
#include "support/lists.hpp"
#include "support/literal.hpp"

namespace allsat2 {

// Unit propagation and undo, by counters: unlike watched literals, they give every clause's length.
class Remainder {
  public:
    using ClauseId = std::uint32_t;

    Remainder(const Input&, Heartbeat&);

    // Assigns the unit clauses. False if that shows the formula to have no model.
    bool assign_units();

    // Makes `literal` and all that follows true. After a conflict (false) the caller must undo.
    bool assign(Literal);

    // Satisfies the clauses of hidden variables that are *pure*: they occur with one sign only.
    // Projected models stay the same, and fewer long clauses have to be split.
    void assign_pure_hidden();

    std::size_t mark() const { return trail_.size(); }
    void undo(std::size_t mark);

    bool holds(Literal literal) const { return holds_[literal.code]; }
    bool decided(Variable variable) const {
        return holds_[2 * variable] | holds_[2 * variable + 1];
    }
    bool shown(Variable variable) const { return shown_[variable]; }
    bool projected() const { return projected_; }

    const Lists<Literal>& clauses() const { return clauses_; }
    std::span<const ClauseId> clauses_with(Literal literal) const {
        return occurrences_[literal.code];
    }
    // The number of undecided literals, or 0 if the clause is satisfied.
    std::uint32_t length(ClauseId clause) const { return states_[clause].length(); }
    // How many literals must still go before this is a 2-CNF, counting at most 2 for a clause.
    std::size_t excess() const { return excess_; }

  private:
    // How many literals of a clause are not false, and how many are true.
    struct ClauseState {
        std::uint32_t unfalsified;
        std::uint32_t satisfied = 0;

        std::uint32_t length() const { return satisfied ? 0 : unfalsified; }
        unsigned excess() const { return (length() > 2) + (length() > 3); }
    };

    void read_clauses(const Input&);
    void set(Literal);
    void unset(Literal);
    void note_satisfied(ClauseId);

    Heartbeat& heartbeat_;
    bool projected_;
    Lists<Literal> clauses_;
    Lists<ClauseId> occurrences_;
    std::vector<ClauseState> states_;
    std::vector<std::uint8_t> holds_;
    std::vector<std::uint8_t> shown_;
    std::vector<Literal> trail_;
    std::vector<ClauseId> shortened_;  // clauses that may be unit or empty by now
    std::size_t excess_ = 0;

    // Kept only under a projection.
    std::vector<std::uint32_t> unsatisfied_with_;  // by literal code, how many clauses
    std::vector<Literal> maybe_pure_;
};

}  // namespace allsat2
