// The kernel and the oracle take turns at finding out whether a branch has models. The kernel has
// the faster steps, and the oracle learns clauses; either can be ahead by far. So the turns double
// in length, and whoever gave the last answers gets the longer ones. No row depends on this.

#pragma once

#include "cnf/formula/oracle.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

class Turns {
  public:
    // `search(steps)` is the kernel's turn, and `ask(steps)` the oracle's. Both return a verdict.
    template <class KernelTurn, class OracleTurn>
    bool decide(Steps first_turn, KernelTurn search, OracleTurn ask) {
        using namespace tuning::cnf_rows;
        Verdict verdict = search(for_kernel(first_turn));
        for (Steps turn = std::max(first_turn, Steps{1}); verdict == Verdict::unknown;) {
            verdict = ask(for_oracle(turn));
            if (verdict != Verdict::unknown) {
                lead_ = std::max(lead_ - 1, -greatest_lead);
                break;
            }
            turn = std::min(2 * turn, unlimited >> greatest_lead);
            verdict = search(for_kernel(turn));
            if (verdict != Verdict::unknown) lead_ = std::min(lead_ + 1, greatest_lead);
        }
        return verdict == Verdict::satisfiable;
    }

  private:
    Steps for_kernel(Steps turn) const { return turn << std::max(lead_, 0); }
    Steps for_oracle(Steps turn) const { return turn << std::max(-lead_, 0); }

    int lead_ = 0;  // The kernel's turns are 2^lead_ times as long as the oracle's.
};

}  // namespace allsat2
