// Makes a diagram (see diagram.hpp) of disjoint rows, which it takes one by one. The models keep
// their order, unless a row has bonds (see support/rows/bonds.hpp).
//
// Element i is column i. No column need tell two rows apart, so rows are joined in a balanced tree
// of choices on *selectors*: elements without a column, one for each height in that tree. The 1s
// that all rows below a choice share are kept above it.

#pragma once

#include "diagram/diagram.hpp"

namespace allsat2 {

class RowUnion {
  public:
    // Literals of columns, with the head or the leader first.
    using Bond = std::vector<Literal>;

    // Throws std::bad_alloc when the diagram outgrows `most_bytes`.
    RowUnion(std::size_t width, std::size_t most_bytes);

    std::size_t width() const { return diagram_.width(); }
    void add(std::string_view pattern, std::span<const Bond> implies = {},
             std::span<const Bond> equal = {});
    // A row by its columns that are not 0. Both lists must rise.
    void add_sparse(std::vector<Element> ones, std::span<const Element> dont_cares);
    // Nothing can be added afterwards.
    Diagram finish();

  private:
    using Item = Diagram::Item;
    using Items = std::vector<Item>;

    // 2^height neighbouring rows, as one term.
    struct Tree {
        unsigned height = 0;
        std::vector<Element> ones;  // sorted
        Items others;
    };

    void add_bonds(std::span<const Bond> implies, std::span<const Bond> equal, Items& row);
    void carry();
    void join_last_two();

    Diagram diagram_;
    const std::size_t most_bytes_;
    std::vector<Tree> trees_;  // of falling heights
};

}  // namespace allsat2
