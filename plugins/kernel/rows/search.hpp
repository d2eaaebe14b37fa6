#pragma once

#include "rows/bitset_search.hpp"

namespace allsat2 {

// The rows of a base, one after another. Closures take quadratic room, so while many elements are
// undecided this search propagates along adjacency lists; BitsetSearch does the rest.
class Search {
  public:
    struct Settings {
        unsigned bitset_limit;  // hand over at this many undecided elements
        bool wildcards;
        bool accelerated;
    };

    Search(Base base, Settings, Heartbeat&);
    Search(const Search&) = delete;  // Its members refer to each other.

    // Moves to the next row, or returns false if there is none.
    bool advance();

    // Moves to the row with this pattern, or returns false if there is none such.
    bool seek(std::string_view pattern);

    // Like `advance`, but past all rows that differ from this one only by splits of at most `size`
    // undecided elements. The rows that it stops at cut the search into parts of bounded size.
    bool skip(unsigned size);
    unsigned size() const { return root_open_; }

    // Goes back to before the first row.
    void rewind();

    PartialRow& row() { return row_; }

  private:
    // A branch that is still to come, and the state to return to for it.
    struct Split {
        Literal literal;
        std::uint32_t trail_mark;
        std::uint32_t cursor;
        std::uint32_t open;
        PartialRow::Mark row_mark;
    };

    struct Neighbours {
        unsigned shown = 0;  // counted up to 2
        bool hidden = false;
        Element last_shown = none;
    };

    template <class Test>
    void cut_stack(Test is_border, bool keep_border);
    bool write_star(Element centre);
    void order_by_degree();
    Neighbours undecided_neighbours(Element);
    Literal first_branch(Element);
    Literal probe_through_hidden(Literal);
    void write_decided_since(std::size_t trail_mark);
    bool decide(Literal);
    bool backtrack();
    bool descend();
    void hand_over();

    const Base base_;
    const unsigned bitset_limit_;
    const bool wildcards_;
    Heartbeat& heartbeat_;
    Assignment assignment_;
    PartialRow row_;
    BitsetSearch bitset_search_;
    std::vector<Element> order_;  // the shown elements; those before cursor_ are written
    std::uint32_t cursor_ = 0;
    std::uint32_t open_ = 0;  // how many shown elements are not yet written
    std::uint32_t root_open_ = 0;
    std::size_t root_mark_ = 0;
    std::vector<Split> stack_;
    std::vector<Element> members_;
    bool started_ = false;
};

}  // namespace allsat2
