// A *piece* is a component of a whole formula, as a formula of its own. Pieces are counted one
// after the other, each in the way that suits it.

#pragma once

#include "cnf/count/countable.hpp"

namespace allsat2 {

struct Piece {
    Cnf cnf;
    std::vector<Variable> originals;  // by variable, its number in the whole formula

    // The same piece, in which order[i] has become variable i.
    Piece renumbered(std::span<const Variable> order, Heartbeat&) const;
};

class Pieces {
  public:
    Pieces(const Cnf&, Heartbeat&);

    std::size_t size() const { return variables_.size(); }
    // Its variables keep their order, and so the counted ones come first.
    Piece operator[](std::size_t index) const;

  private:
    const Cnf& cnf_;
    Heartbeat& heartbeat_;
    Lists<Variable> variables_;     // by piece
    Lists<ClauseId> clauses_;       // by piece
    std::vector<Variable> places_;  // by variable, its number in its piece
};

}  // namespace allsat2
