#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/lists.hpp"

namespace allsat2 {

// A column and its new symbol.
class Change {
  public:
    Change() = default;
    Change(std::uint32_t column, char symbol) : code_(column << 2 | (symbol & 3)) {}
    void apply(std::string& pattern) const { pattern[code_ >> 2] = "012w"[code_ & 3]; }

  private:
    std::uint32_t code_;
};

// Some final rows. Most differ from the one before in a few columns, and only those are stored.
struct RowBlock {
    static constexpr std::uint8_t whole = 255;

    std::size_t width = 0;
    std::string whole_patterns;               // back to back
    std::vector<Change> changes;              // back to back
    std::vector<std::uint8_t> change_counts;  // by row, or `whole`
    std::vector<std::uint32_t> dont_cares;    // by row
    Lists<std::int32_t>
        bonds;  // by row, as in PartialRow; no list at all if there are no wildcards

    void append(const RowBlock& other);

    std::size_t size() const { return dont_cares.size(); }

    std::size_t stored_bytes() const {
        return whole_patterns.size() + 4 * (changes.size() + bonds.total_items()) + 9 * size();
    }

    // How many rows have each number of don't-cares.
    struct Histogram {
        std::uint32_t least = 0;
        std::vector<std::uint32_t> rows;  // rows[i] have least + i
    };
    Histogram histogram() const;
};

// Gives a block's patterns in order.
class PatternReader {
  public:
    explicit PatternReader(const RowBlock& block) : block_(block) {}

    bool has_next() const { return row_ < block_.size(); }

    // Valid until the next call.
    std::string_view next() {
        const std::uint8_t count = block_.change_counts[row_++];
        if (count == RowBlock::whole) {
            pattern_.assign(block_.whole_patterns, whole_++ * block_.width, block_.width);
        } else {
            for (const std::size_t end = change_ + count; change_ < end; ++change_)
                block_.changes[change_].apply(pattern_);
        }
        return pattern_;
    }

  private:
    const RowBlock& block_;
    std::string pattern_;
    std::size_t row_ = 0;
    std::size_t whole_ = 0;
    std::size_t change_ = 0;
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
    explicit ModelCursor(const RowBlock& block) : rows_(block) {}

    // Moves to the next model, or returns false if there is none.
    bool advance();

    std::string_view model() const { return model_; }

  private:
    PatternReader rows_;
    std::string model_;
    std::vector<std::uint32_t> free_columns_;
};

}  // namespace allsat2
