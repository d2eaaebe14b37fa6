// A simplified formula in the form that all counters get: ours, d4 and Ganak.
//
// A variable is *counted* if models that differ in it are different. Those are the shown ones, and
// hidden ones that they determine; `cnf.shown` marks them all. A diagram has an element for each
// counted variable, and then one for each *free* variable, which is in no clause.

#pragma once

#include "cnf/simplify/simplified.hpp"
#include "diagram/diagram.hpp"

namespace allsat2 {

class Countable {
  public:
    // A longer clause becomes a tree of or-gates.
    Countable(const Simplified&, std::size_t longest_clause, Heartbeat&);

    // Every variable occurs, and no clause is a unit. All variables can be 0 at once. The counted
    // ones come first.
    const Cnf& cnf() const { return cnf_; }
    Variable counted() const { return counted_; }
    std::size_t free() const;

    Diagram::Lifting lifting() const;

  private:
    Cnf cnf_;
    Variable counted_ = 0;
    // A column that was never in a clause has a 2 in `all_zero`, and as yet no element.
    Diagram::Lifting lifting_;
};

}  // namespace allsat2
