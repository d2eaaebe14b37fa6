// The row that a search is building. row_block.hpp and bonds.hpp have the definitions.
//
// It is written by element and stored by column, which is the lifting of §4.3 and §5.2. An element
// is given by its columns, so that searches with different elements can share one row.
// Backtracking erases no symbol, because each branch writes all that was unwritten at its split.

#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/column.hpp"
#include "support/rows/bonds.hpp"
#include "support/rows/row_block.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

class PartialRow {
  public:
    // What must be restored to go back to a split.
    struct Mark {
        std::uint32_t dont_cares;
        std::uint32_t bonds;
    };

    using Columns = std::span<const Column>;

    // The columns that no search writes keep their symbols from this pattern.
    explicit PartialRow(std::string pattern)
        : pattern_(std::move(pattern)),
          dont_cares_(static_cast<std::uint32_t>(std::ranges::count(pattern_, '2'))) {}

    std::string_view pattern() const { return pattern_; }

    // For assertions: whether a finished row has the 2s that it has counted, and a w only with
    // bonds.
    bool adds_up() const {
        return std::cmp_equal(std::ranges::count(pattern_, '2'), dont_cares_) &&
               bonds_.empty() == (pattern_.find('w') == pattern_.npos);
    }

    Mark mark() const { return {dont_cares_, static_cast<std::uint32_t>(bonds_.size())}; }
    void return_to(Mark mark) {
        assert(mark.dont_cares <= dont_cares_ && mark.bonds <= bonds_.size());
        dont_cares_ = mark.dont_cares;
        if (mark.bonds < bonds_.size()) bonds_.erase(bonds_.begin() + mark.bonds, bonds_.end());
    }

    void write(Columns element, bool value) {
        for (const Column column : element) {
            put(column, column.symbol(value));
        }
    }

    // An element with several columns becomes an `equal`, so it may come here only with wildcards.
    void write_dont_care(Columns element) {
        assert(!element.empty());
        if (element.size() > 1) return write_bonded(element, BondKind::free_equal);
        put(element.front(), '2');
        ++dont_cares_;
    }

    // Makes changes that were worked out before, given by their codes. So many of them write a 2.
    void write_changes(std::span<const std::uint32_t> codes, std::uint32_t dont_cares) {
        // As `put` does, but on locals: a store of a char could change any member.
        char* const symbols = pattern_.data();
        std::size_t count = change_count_;
        for (const std::uint32_t code : codes) {
            const Change change(code);
            assert(change.column() < pattern_.size());
            changes_[count % most_changes] = change;
            count += std::exchange(symbols[change.column()], change.symbol()) != change.symbol();
        }
        change_count_ = count;
        dont_cares_ += dont_cares;
    }

    // Writes the elements of these literals as one `implies`. `columns` is by element.
    void write_implication(const Lists<Column>& columns, Literal premise,
                           std::span<const Literal> conclusions);

    // Adds the finished row to a block, whose last row, if any, must be the last that was added.
    void append_to(RowBlock&, bool with_bonds);

    // A *guide* is the pattern of a row that the search should head for. Empty means none.
    void set_guide(std::string_view pattern) {
        assert(pattern.empty() || pattern.size() == pattern_.size());
        guide_ = pattern;
    }
    bool has_guide() const { return !guide_.empty(); }

    // Whether the guide lies in the branch where an element has this value. True if there is no
    // guide.
    bool guide_allows(Columns element, bool value) const {
        if (guide_.empty()) return true;
        const Column column = element.front();
        const bool guides_value = (guide_[column.index] == '1') != column.switched;
        return guides_value == value;
    }

  private:
    // A row with so many changes or more is stored whole.
    static constexpr std::size_t most_changes = tuning::blocks::most_changes;
    static_assert(most_changes <= RowBlock::whole);

    // The change is always noted, but counted only if it is one. That needs no branch.
    void put(Column column, char symbol) {
        changes_[change_count_ % most_changes] = Change(column.index, symbol);
        change_count_ += pattern_[column.index] != symbol;
        pattern_[column.index] = symbol;
    }

    // Marks an element's columns with w. If there are several, it joins them by a bond of this
    // kind.
    void write_bonded(Columns element, std::int32_t equal_kind);

    std::string pattern_;
    std::uint32_t dont_cares_;
    std::vector<std::int32_t> bonds_;
    std::array<Change, most_changes> changes_;  // since the last `append_to`
    std::size_t change_count_ = 0;              // may exceed most_changes
    std::string_view guide_;
};

}  // namespace allsat2
