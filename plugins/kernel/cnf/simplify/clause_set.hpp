// Clauses that can be added, removed and shortened, kept free of subsumption within a budget.

#pragma once

#include "cnf/simplify/draft.hpp"
#include "support/bits.hpp"

namespace allsat2 {

// The formula must have a model, so that no clause ever becomes empty.
class ClauseSet {
  public:
    ClauseSet(const Cnf&, StepBudget&);

    // Sorted, and valid until the next `add`. Empty if the clause has been removed.
    LiteralSpan literals(ClauseId id) const {
        return std::span(literals_).subspan(clauses_[id].start, clauses_[id].size);
    }
    // Valid until the next change.
    std::span<const ClauseId> clauses_with(Literal);

    // It is left out if another subsumes it.
    void add(LiteralSpan);
    void remove(ClauseId);

    // Each clause that is new or shorter removes those that it subsumes, and shortens those that it
    // subsumes but for one opposite literal.
    void subsume();

    // When a clause with this variable last changed. The time is the number of `changes`.
    std::size_t last_change(Variable variable) const { return last_change_[variable]; }
    std::size_t changes() const { return changes_; }

    Lists<Literal> all() const;

  private:
    struct Clause {
        std::size_t start;
        std::uint32_t size;
        bool is_queued;
        Word signature;  // has a bit for each variable, which rules out most subsets at once
    };

    void store(LiteralSpan);
    bool is_subsumed(LiteralSpan);
    void subsume_by(ClauseId);
    void shorten(ClauseId, Literal);
    void enqueue(ClauseId);
    void note_change(LiteralSpan);

    StepBudget& budget_;
    std::vector<Literal> literals_;
    std::vector<Clause> clauses_;
    std::vector<std::vector<ClauseId>> occurrences_;  // by literal code; may hold removed clauses
    std::vector<ClauseId> queue_;
    std::vector<ClauseId> candidates_;  // room for subsume_by
    std::vector<std::size_t> last_change_;
    std::size_t changes_ = 0;
};

}  // namespace allsat2
