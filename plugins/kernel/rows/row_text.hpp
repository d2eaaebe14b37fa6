// Rows without bonds as text: JSON Lines, or lines of DIMACS literals. row_block.hpp has the
// definitions.

#pragma once

#include <functional>

#include "rows/row_block.hpp"

namespace allsat2 {

// Returns room for so many characters.
using Allocate = std::function<char*(std::size_t)>;

// Writes the rows as JSON Lines. `power_of_two` gives 2^k in decimal.
void write_json_lines(const RowBlock&,
                      const std::function<std::string(std::uint32_t)>& power_of_two,
                      const Allocate&);

// Writes patterns as lines of DIMACS literals, without the don't-cares.
class LiteralWriter {
  public:
    explicit LiteralWriter(std::span<const std::int32_t> shown);

    void add_line(std::string_view pattern);

    std::string_view text() const { return {buffer_.data(), used_}; }
    void clear() { used_ = 0; }

  private:
    // The negative literal of a column, such as "-12 ". A copy of fixed length is the fastest, so
    // the longest possible text is always copied, and the next label overwrites what is too much.
    struct Label {
        static constexpr std::size_t longest = std::string_view("-2147483647 ").size();
        char text[15];  // with `length`, 16 bytes
        std::uint8_t length;
    };

    std::vector<Label> labels_;
    std::size_t longest_line_;
    std::string buffer_;
    std::size_t used_ = 0;
};

}  // namespace allsat2
