// Rows without bonds as text: JSON Lines, or lines of DIMACS literals. row_block.hpp has the
// definitions.

#pragma once

#include <functional>

#include "support/rows/row_block.hpp"

namespace allsat2 {

// A block as JSON Lines. It is measured first, so that it can be written straight to its place.
class JsonLines {
  public:
    // `power_of_two` gives 2^k in decimal.
    JsonLines(const RowBlock&, const std::function<std::string(std::uint32_t)>& power_of_two);

    std::size_t length() const { return length_; }
    void write(char* out) const;

  private:
    const RowBlock& block_;
    // How a line ends depends only on its number of don't-cares, counted from the least.
    std::uint32_t least_dont_cares_;
    std::vector<std::string> endings_;
    std::size_t length_ = 0;
};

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
