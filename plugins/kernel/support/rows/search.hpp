// What every search for rows can do. It writes each row into a PartialRow that it was given.
//
// The rows are the leaves of a tree. The *size* of a subtree is how many elements, or variables,
// are unwritten at its root.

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

    // Makes the next `advance` leave the largest subtree of at most this size that holds the row.
    // The rows that it then stops at cut the search into parts of bounded size.
    virtual void drop_splits(unsigned size) = 0;

    // Goes back to before the first row.
    virtual void rewind() = 0;

    virtual unsigned root_size() const = 0;
};

}  // namespace allsat2
