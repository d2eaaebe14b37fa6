#pragma once

#include <string>

#include "base.hpp"

namespace allsat2 {

// The row under construction, written by element and stored by column: this is the lifting of
// §4.3 and §5.2. Backtracking erases nothing, as each branch writes all that it left open.
class PartialRow {
  public:
    explicit PartialRow(const Base& base) : pattern(base.forced_pattern), columns_(base.columns) {}

    void write(Element element, bool value) {
        for (const Column column : columns_[element]) {
            pattern[column.index] = static_cast<char>('0' + (value ^ column.switched));
        }
    }

    // The element must have exactly one column.
    void write_dont_care(Element element) {
        pattern[columns_[element].front().index] = '2';
        ++dont_cares;
    }

    std::string pattern;
    std::uint32_t dont_cares = 0;

  private:
    const Lists<Column>& columns_;
};

}  // namespace allsat2
