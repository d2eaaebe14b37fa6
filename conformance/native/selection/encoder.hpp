// Writes clauses that go beside a formula's, with new variables of their own.

#pragma once

#include "../clauses.hpp"
#include "../pulse.hpp"

namespace checker {

class Encoder {
  public:
    Encoder(Variable first_new, Pulse& pulse) : next_(first_new), pulse_(pulse) {}

    Literal new_literal() { return literal_of(next_++, true); }

    void add(Literals clause) {
        pulse_.tick(1 + clause.size());
        if (tidy(clause)) clauses.add(clause);
    }

    // A literal that is true exactly if both are. Here `none` stands for true.
    Literal both(Literal a, Literal b) {
        if (a == none || b == none) return a == none ? b : a;
        const Literal gate = new_literal();
        add({negation(gate), a});
        add({negation(gate), b});
        add({gate, negation(a), negation(b)});
        return gate;
    }

    Clauses clauses;

  private:
    Variable next_;
    Pulse& pulse_;
};

}  // namespace checker
