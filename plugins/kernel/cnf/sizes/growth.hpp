// A set of variables that grows towards a model, with unit propagation.
//
// The variables are the columns. One is *chosen* if it has the value that is to be rare, and here
// that value is always called true. A clause is a *demand* if it would be false were all undecided
// variables left out. So without a demand, the chosen ones are a model.
//
// Unlike a remainder (cnf/formula/remainder.hpp), it does no work for the clauses that leaving a
// variable out satisfies, and keeps no counters for implications. Graphs have little else.

#pragma once

#include <cassert>
#include <optional>

#include "cnf/formula/cnf.hpp"
#include "support/input.hpp"

namespace allsat2 {

class Growth {
  public:
    // Nothing if a clause has a hidden variable.
    static std::optional<Growth> of(const Input&, bool rare_value, Heartbeat&);

    bool rare_value() const { return rare_value_; }
    std::size_t width() const { return states_.size(); }
    bool has_conflict() const { return has_conflict_; }
    const std::vector<Variable>& chosen() const { return chosen_; }
    std::size_t undecided() const { return width() - trail_.size(); }
    bool is_undecided(Variable variable) const { return states_[variable] == State::undecided; }
    // The first from this one on; else the width.
    Variable next_undecided(Variable from) const;

    bool has_demand() const { return !demands_.empty(); }
    // Of the demand with the fewest, the undecided variables that would meet it.
    void find_tightest_demand(std::vector<Variable>&, Heartbeat&) const;
    // So many more must be chosen at least, since so many demands share no undecided variable.
    std::size_t disjoint_demands(Heartbeat&);

    // Choosing a *harmless* variable chooses no other and makes no demand, as no clause has its
    // negation beside a positive literal.
    bool is_harmless(Variable variable) const { return is_harmless_[variable]; }
    bool are_all_harmless() const { return are_all_harmless_; }

    void assign(Literal, Heartbeat&);
    std::size_t mark() const {
        assert(!has_conflict_ && propagated_ == trail_.size());
        return trail_.size();
    }
    void undo(std::size_t mark);

  private:
    enum class State : std::uint8_t { left_out, chosen, undecided };

    Growth(const Lists<Literal>& clauses, std::size_t width, bool rare_value, Heartbeat&);

    bool is_false(Literal literal) const {
        return states_[literal.variable()] == static_cast<State>(!literal.value());
    }
    void enqueue(Literal);
    void propagate(Heartbeat&);
    void examine(ClauseId, Heartbeat&);
    void add_excuse(ClauseId);
    void remove_excuse(ClauseId);
    void add_demand(ClauseId);

    bool rare_value_;
    // Clauses of two literals, not both positive, are kept as these alone. They are never demands.
    Lists<Literal> implications_;  // by literal
    Lists<Literal> clauses_;
    Lists<ClauseId> occurrences_;  // by literal
    std::vector<bool> is_harmless_;
    bool are_all_harmless_ = true;

    std::vector<State> states_;
    std::vector<Literal> trail_;
    std::size_t propagated_ = 0;  // how much of the trail the next three know
    // By clause, its literals that are not false; and those that keep it from being a demand.
    std::vector<std::uint32_t> unfalsified_, excuses_;
    std::vector<ClauseId> demands_;
    std::vector<std::uint32_t> demand_places_;  // by clause
    std::vector<Variable> chosen_;
    bool has_conflict_ = false;

    std::vector<std::uint64_t> taken_in_round_;  // by variable, for `disjoint_demands`
    std::uint64_t round_ = 0;
};

}  // namespace allsat2
