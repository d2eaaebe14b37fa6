// Finished rows, stored in blocks.
//
// A *row* stands for a set of models. Its *pattern* has a symbol for each *column*, that is, for
// each shown variable: 0, 1, 2 for a *don't-care*, which may be either, or w for a column in one of
// the row's bonds (see bonds.hpp).

#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/lists.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

// A column and its new symbol.
class Change {
  public:
    Change() = default;
    Change(std::uint32_t column, char symbol)
        : code_((column << symbol_bits) | (symbol & symbol_mask)) {
        assert(this->symbol() == symbol);
    }
    explicit Change(std::uint32_t code) : code_(code) {}

    std::uint32_t code() const { return code_; }
    std::uint32_t column() const { return code_ >> symbol_bits; }
    char symbol() const { return symbols[code_ & symbol_mask]; }

  private:
    // In ASCII, the low bits of each symbol are its index here.
    static constexpr char symbols[] = "012w";
    static constexpr unsigned symbol_bits = 2;
    static constexpr unsigned symbol_mask = 3;

    std::uint32_t code_;
};

// Most rows differ from the one before in a few columns, and only those changes are stored.
struct RowBlock {
    // In place of a count of changes: the pattern is stored whole.
    static constexpr std::uint8_t whole = 255;

    // So many rows, whose text stays in the processor's cache, or `scale` times as many.
    static std::size_t handy_rows(std::size_t width, std::size_t scale = 1) {
        using namespace tuning::blocks;
        return std::clamp<std::size_t>(scale * text_bytes / (width + bytes_beside_pattern), 1,
                                       scale * most_rows);
    }

    std::size_t width = 0;                    // the number of columns
    std::string whole_patterns;               // back to back
    std::vector<Change> changes;              // back to back
    std::vector<std::uint8_t> change_counts;  // by row, or `whole`
    std::vector<std::uint32_t> dont_cares;    // by row
    Lists<std::int32_t> bonds;                // by row; no list at all without wildcards

    std::size_t size() const { return dont_cares.size(); }

    void reserve(std::size_t rows) {
        changes.reserve(tuning::blocks::usual_changes * rows);
        change_counts.reserve(rows);
        dont_cares.reserve(rows);
    }

    std::size_t stored_bytes() const {
        // A row has a count of changes, a count of don't-cares and the start of its bonds.
        constexpr std::size_t row_bytes = sizeof(std::uint8_t) + 2 * sizeof(std::uint32_t);
        return whole_patterns.size() + changes.size() * sizeof(Change) +
               bonds.total_items() * sizeof(std::int32_t) + size() * row_bytes;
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

    bool has_next() const { return next_row_ < block_.size(); }

    // Valid until the next call.
    std::string_view next() {
        assert(has_next());
        const std::uint8_t count = block_.change_counts[next_row_++];
        if (count == RowBlock::whole) {
            pattern_.assign(block_.whole_patterns, next_whole_++ * block_.width, block_.width);
        } else {
            char* const symbols = pattern_.data();
            for (const Change change : std::span(block_.changes).subspan(next_change_, count)) {
                symbols[change.column()] = change.symbol();
            }
            next_change_ += count;
        }
        return pattern_;
    }

  private:
    const RowBlock& block_;
    std::string pattern_;
    std::size_t next_row_ = 0;
    std::size_t next_whole_ = 0;
    std::size_t next_change_ = 0;
};

}  // namespace allsat2
