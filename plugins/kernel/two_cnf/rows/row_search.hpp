// Lists the rows of a base, one after another. two_cnf/formula/base.hpp and
// support/rows/row_block.hpp have the definitions.
//
// Closures take quadratic room. So while many elements are unwritten, this search splits the row
// and propagates along adjacency lists. When few are left, it hands them over to BitsetSearch.

#pragma once

#include "support/rows/search.hpp"
#include "two_cnf/rows/bitset_search.hpp"

namespace allsat2 {

class RowSearch final : public Search {
  public:
    struct Settings {
        unsigned bitset_limit;  // hand over at this many unwritten elements
        bool wildcards;         // write bonds
        bool accelerated;       // see support/cpu.hpp
    };

    // It writes the columns of the base's elements into the row, and leaves the others alone.
    RowSearch(Base base, PartialRow&, Settings, Heartbeat&);
    RowSearch(const RowSearch&) = delete;  // Its members refer to each other.

    bool advance() override;
    bool seek(std::string_view pattern) override;
    void drop_splits(unsigned most_unwritten) override;
    void rewind() override;
    unsigned unwritten_at_root() const override { return root_unwritten_; }

  private:
    // The literal of the second branch, and the state to return to for it.
    struct Split {
        Literal literal;
        std::uint32_t trail_mark;
        std::uint32_t cursor;
        std::uint32_t unwritten;
        PartialRow::Mark row_mark;
    };

    // An element's undecided neighbours in the poset and the graph.
    struct Neighbours {
        unsigned shown = 0;  // counted up to 2
        bool hidden = false;
        Element last_shown = none;
    };

    template <class Test>
    void cut_stack(Test is_border, Border);
    bool guide_allows(Literal literal) const {
        return row_.guide_allows(base_.columns[literal.variable()], literal.value());
    }
    bool write_star(Element centre);
    void order_by_degree();
    Neighbours undecided_neighbours(Element);
    Literal first_branch(Element);
    Literal probe_through_hidden(Literal);
    void write_decided_since(std::size_t trail_mark);
    bool decide(Literal);
    bool split_on(Literal);
    bool backtrack();
    bool descend();
    void hand_over();

    const Base base_;
    const unsigned bitset_limit_;
    const bool wildcards_;
    Heartbeat& heartbeat_;
    Assignment assignment_;
    PartialRow& row_;
    const PartialRow::Mark root_row_mark_;
    BitsetSearch bitset_search_;
    std::vector<Element> order_;  // the shown elements; those before cursor_ are written
    std::uint32_t cursor_ = 0;
    std::uint32_t unwritten_ = 0;  // how many shown elements are not yet written
    std::uint32_t root_unwritten_ = 0;
    std::size_t root_mark_ = 0;
    std::vector<Split> stack_;
    std::vector<Element> members_;      // room for hand_over
    std::vector<Literal> conclusions_;  // room for write_star
    bool started_ = false;
};

}  // namespace allsat2
