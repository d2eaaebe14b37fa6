// The cliques of a sparse graph, from its edges. Its 2-CNF would have a clause for nearly each
// pair.
//
// The vertices are ordered by their degrees, so that each has few *later* neighbours. A clique is
// its first vertex with some of those. So each vertex gets a small search of its own, on bitsets:
// that of maximal_sets.cpp, as Eppstein, Löffler and Strash arrange it. For all cliques the pivot
// becomes a don't-care, as in Jain and Seshadhri's Pivoter, and the leaves are disjoint rows.

#pragma once

#include "support/bits.hpp"
#include "support/lists.hpp"
#include "support/literal.hpp"

namespace allsat2 {

class SparseCliques {
  public:
    // `ends` has two vertices for each edge, counted from 1. Loops and repeats are ignored.
    SparseCliques(std::uint32_t vertices, std::span<const std::int32_t> ends, bool only_maximal,
                  Heartbeat&);

    // Moves to the next row, or returns false if there is none. The empty clique is in no row.
    bool advance();

    // Of the row, in rising order: the vertices that are in all its cliques, or the optional ones.
    void get_vertices(bool optional, std::vector<Variable>& vertices) const;

  private:
    // A *place* is an index into rows_. Those of the later neighbours come first.
    struct Node {
        Variable vertex;  // by which it was entered
        bool is_optional;
        std::vector<Word> candidates;
        std::vector<std::uint32_t> barred;    // places
        std::vector<std::uint32_t> branches;  // places; the next is the last
        std::uint32_t pivot;
    };

    WordSpan row(std::uint32_t place) const {
        return std::span(rows_).subspan(place * words_, words_);
    }
    Node& push(Variable, bool is_optional);
    void enter_vertex(Variable);
    void enter_branch();
    bool is_a_row(Node&);

    const bool only_maximal_;
    Heartbeat& heartbeat_;
    Lists<Variable> later_;
    Lists<Variable> earlier_;
    Variable next_vertex_ = 0;

    std::vector<std::uint32_t> places_;  // by vertex; none but for the later neighbours
    std::size_t words_ = 0;
    std::vector<Word> rows_;   // for each place, its neighbours among the later ones
    std::vector<Node> nodes_;  // They are used again, to keep their room.
    std::size_t depth_ = 0;
};

}  // namespace allsat2
