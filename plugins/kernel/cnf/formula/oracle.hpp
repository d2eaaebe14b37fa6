// The SAT solver that the kernel asks where its own search meets too many dead ends. It is PySAT's,
// behind bindings/python_oracle.hpp.

#pragma once

#include <limits>

#include "cnf/formula/cnf.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// More steps than any run takes, with room to add and multiply.
inline constexpr Steps unlimited = std::numeric_limits<Steps>::max() / 1024;

class Oracle {
  public:
    struct Reply {
        Verdict verdict = Verdict::unknown;
        Steps steps = 0;  // without those of loading the formula
        Steps conflicts = 0;

        void add(const Reply& later) {
            *this = {later.verdict, steps + later.steps, conflicts + later.conflicts};
        }
    };

    virtual ~Oracle() = default;

    // Later questions are about this formula, which must stay until the first. No work is done yet.
    virtual void focus_on(const Cnf&) = 0;

    // What the next question costs before any search. The first must also load the formula.
    virtual Steps overhead() const = 0;

    // Looks for a model with these literals, for about `most` steps, and stores it if there is one.
    virtual Reply ask(LiteralSpan assumptions, Steps most, Model&) = 0;

    // Tells it a clause, which it may forget. That must keep each model, but for a new variable.
    virtual void learn(LiteralSpan clause) = 0;
};

}  // namespace allsat2
