// The *remainder* of a general CNF is what is left of it under a partial assignment. A clause is
// *live* while it has no true literal, and *long* while it is live with over two undecided ones.
// Without long clauses the remainder is a 2-CNF.

#pragma once

#include <cassert>
#include <vector>

#include "cnf/formula/oracle.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

// Unit propagation and undo, by counters: unlike watched literals, they give every clause's length.
// For trails and marks, see two_cnf/formula/assignment.hpp.
class Remainder {
  public:
    Remainder(const Cnf&, Heartbeat&);

    // Assigns the unit clauses. False if that shows the formula to have no model.
    bool assign_units();

    // Makes `literal` and all that follows true. After a conflict (false) the caller must undo.
    bool assign(Literal);
    // The same two, where there can be no conflict.
    void force_units();
    void force(Literal);

    // The next undecided literal whose opposite has left the last live clause since the last undo.
    // Such a literal is *pure*. No literal if there is no more.
    Literal next_pure();

    std::size_t mark() const { return trail_.size(); }
    LiteralSpan since(std::size_t mark) const { return std::span(trail_).subspan(mark); }
    void undo(std::size_t mark);

    bool holds(Literal literal) const { return holds_[literal.code]; }
    bool decided(Variable variable) const {
        return holds_[2 * variable] | holds_[2 * variable + 1];
    }
    std::size_t undecided() const { return cnf_.variables() - trail_.size(); }

    const Cnf& cnf() const { return cnf_; }
    std::span<const ClauseId> clauses_with(Literal literal) const {
        return occurrences_[literal.code];
    }
    std::uint32_t live_clauses_with(Literal literal) const { return live_with_[literal.code]; }
    bool is_live(ClauseId clause) const { return states_[clause].satisfied == 0; }
    std::size_t long_clauses() const { return long_clauses_; }
    // The live clauses that are not long, and have or had a hidden variable.
    std::size_t short_hidden_clauses() const { return short_hidden_clauses_; }

    // Calls `visit(literals)` with the undecided literals of each live clause.
    template <class Visit>
    void for_each_live_clause(Visit visit) const {
        std::vector<Literal> literals;
        for (ClauseId clause = 0; clause < states_.size(); ++clause) {
            heartbeat_.tick();
            if (!is_live(clause)) continue;
            literals.clear();
            for (const Literal literal : cnf_.clauses[clause]) {
                if (!decided(literal.variable())) literals.push_back(literal);
            }
            assert(literals.size() == states_[clause].unfalsified);
            visit(LiteralSpan(literals));
        }
    }

    // All work so far. Users of the remainder add their own.
    Steps steps() const { return steps_; }
    void count_steps(Steps steps) {
        steps_ += steps;
        heartbeat_.tick(steps);
    }

  private:
    struct ClauseState {
        std::uint32_t unfalsified;         // literals that are not false
        std::uint32_t satisfied : 31 = 0;  // literals that are true
        std::uint32_t has_hidden : 1 = 0;
    };

    void set(Literal);
    void unset(Literal);
    // Adds a live clause to the totals, with a `sign` of 1, or takes it out with -1.
    void tally(ClauseState state, int sign) {
        if (state.unfalsified > 2) {
            long_clauses_ += sign;
        } else if (state.has_hidden) {
            short_hidden_clauses_ += sign;
        }
    }
    void change_length(ClauseState&, int change);

    const Cnf& cnf_;
    Heartbeat& heartbeat_;
    Lists<ClauseId> occurrences_;
    std::vector<ClauseState> states_;
    std::vector<std::uint8_t> holds_;       // by literal code
    std::vector<std::uint32_t> live_with_;  // by literal code
    std::vector<Literal> trail_;
    std::vector<ClauseId> shortened_;  // clauses that may be unit or empty by now
    std::vector<Literal> maybe_pure_;
    std::size_t long_clauses_ = 0;
    std::size_t short_hidden_clauses_ = 0;
    Steps steps_ = 0;
};

}  // namespace allsat2
