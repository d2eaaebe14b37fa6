// What every search for rows can do. It writes each row into a PartialRow that it was given.
//
// The rows are the leaves of a tree. A subtree is measured by how many elements, or variables, are
// *unwritten* at its root.

#pragma once

#include <string_view>

namespace allsat2 {

class Search {
  public:
    virtual ~Search() = default;

    // Moves to the next row, or returns false if there is none.
    virtual bool advance() = 0;

    // Moves to the row with this pattern, or returns false if there is none such.
    virtual bool seek(std::string_view pattern) = 0;

    // Makes the next `advance` leave the largest subtree that holds the row and has at most so many
    // unwritten. The rows that it then stops at cut the search into bounded parts.
    virtual void drop_splits(unsigned most_unwritten) = 0;

    // Goes back to before the first row.
    virtual void rewind() = 0;

    virtual unsigned unwritten_at_root() const = 0;
};

}  // namespace allsat2
