// A *witness* is a model that agrees with a remainder's trail, and so shows that a search is on a
// path to some row.
//
// When a new literal disagrees with it, the witness is *repaired*: a backtracking search satisfies
// just the clauses that the change breaks, and all other variables keep their values. So the cost
// follows the change, not the formula. Only where that takes long is the oracle asked.

#pragma once

#include "cnf/formula/remainder.hpp"

namespace allsat2 {

class Witness {
  public:
    // The model must satisfy the formula, unless `find_first` is called next.
    Witness(Remainder& remainder, Oracle& oracle, Model model)
        : remainder_(remainder), oracle_(oracle), model_(std::move(model)) {}

    const Model& model() const { return model_; }

    // Makes the model a witness, or returns false if the remainder has none.
    bool find_first(Steps most_for_repair);

    // Whether the remainder has a model with this undecided literal; if so, the witness has it now.
    // The trail must follow from `decisions`, but for pure literals. It is left as it was.
    Verdict find_with(Literal, LiteralSpan decisions, Steps most_for_repair, Steps most_for_oracle);

    // Takes over the trail's literals from a mark on. They must be pure or follow from the others.
    void adopt_since(std::size_t mark);

    // All work of the oracle so far.
    Steps oracle_steps() const { return oracle_steps_; }

  private:
    // How far the search for broken clauses has come. It goes through the clauses of each
    // literal on the trail that the model lacks, and through the last `unchecked` of the formula.
    struct Scan {
        ClauseId unchecked;
        std::size_t on_trail;
        std::size_t occurrence = 0;
    };

    // A literal that was set to mend a clause, and whose opposite is still to be tried.
    struct Choice {
        Literal literal;
        std::size_t trail_mark;
        Scan scan;
    };

    Verdict repair(Scan, Steps most);
    ClauseId next_broken(Scan&);
    bool is_broken(ClauseId);
    Literal least_harmful(ClauseId) const;
    Verdict ask_oracle(LiteralSpan assumptions, Steps most);

    Remainder& remainder_;
    Oracle& oracle_;
    Model model_;
    std::vector<Choice> choices_;
    Steps oracle_steps_ = 0;
};

}  // namespace allsat2
