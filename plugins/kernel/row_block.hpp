#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace allsat2 {

// Some final rows.
struct RowBlock {
    std::size_t width = 0;
    std::string patterns;                   // back to back
    std::vector<std::uint32_t> dont_cares;  // by row

    std::size_t size() const { return dont_cares.size(); }
    std::string_view pattern(std::size_t row) const {
        return std::string_view(patterns).substr(row * width, width);
    }

    // How many rows have each number of don't-cares.
    struct Histogram {
        std::uint32_t least = 0;
        std::vector<std::uint32_t> rows;  // rows[i] have least + i
    };
    Histogram histogram() const;
};

// Returns room for so many characters.
using Allocate = std::function<char*(std::size_t)>;

// Writes the rows as JSON Lines. `power_of_two` gives 2^k in decimal.
void write_json_lines(const RowBlock&,
                      const std::function<std::string(std::uint32_t)>& power_of_two,
                      const Allocate&);

// Writes patterns as lines of DIMACS literals.
class LiteralWriter {
  public:
    explicit LiteralWriter(std::span<const std::int32_t> variables);

    void add_line(std::string_view pattern);

    std::string_view text() const { return {buffer_.data(), used_}; }
    void clear() { used_ = 0; }

  private:
    // "-12 ", padded so that it can be copied without looking at its length.
    struct Label {
        static constexpr std::size_t copied = 12;
        char text[15];
        std::uint8_t length;
    };

    std::vector<Label> labels_;
    std::size_t longest_line_;
    std::string buffer_;
    std::size_t used_ = 0;
};

// The members of a block's rows, each row's in lexicographic order.
class ModelCursor {
  public:
    explicit ModelCursor(const RowBlock& block) : block_(block) {}

    // Moves to the next model, or returns false if there is none.
    bool advance();

    std::string_view model() const { return model_; }

  private:
    const RowBlock& block_;
    std::size_t next_row_ = 0;
    std::string model_;
    std::vector<std::uint32_t> free_columns_;
};

}  // namespace allsat2
