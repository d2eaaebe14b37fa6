// A formula in the course of being simplified (see simplified.hpp), and the steps that change it.

#pragma once

#include "cnf/simplify/simplified.hpp"

namespace allsat2 {

// The steps that may still be spent.
class StepBudget {
  public:
    StepBudget(Steps steps, Heartbeat& heartbeat) : left_(steps), heartbeat_(heartbeat) {}

    bool is_spent() const { return left_ == 0; }
    void spend(Steps steps) {
        left_ -= std::min(left_, steps);
        heartbeat_.tick(steps);
    }
    Heartbeat& heartbeat() const { return heartbeat_; }

  private:
    Steps left_;
    Heartbeat& heartbeat_;
};

struct Draft {
    Cnf cnf;
    Model model;  // at first only a guess
    // By column, the literal that it shows; or none, and then its symbol is in the pattern.
    std::vector<Literal> images;
    std::string pattern;
};

// Finds a model, and takes out the literals that it finds to be forced. False if there is none.
bool remove_backbone(Draft&, SimplifyBudgets, Survey&, Heartbeat&);

// Replaces literals that imply each other by one of them. Returns whether there were any.
bool merge_equivalents(Draft&, StepBudget&);

// Subsumption and the elimination of hidden variables. Returns whether they changed anything.
bool reduce_clauses(Cnf&, StepBudget&);

}  // namespace allsat2
