// What makes rows one after the other and, unlike a search (see search.hpp), cannot skip any.

#pragma once

#include "support/rows/partial_row.hpp"

namespace allsat2 {

class RowMaker {
  public:
    explicit RowMaker(std::string pattern) : row(std::move(pattern)) {}
    virtual ~RowMaker() = default;

    // Writes the next row, or returns false if there is none. Then it must not be called again.
    virtual bool advance() = 0;

    PartialRow row;
};

}  // namespace allsat2
