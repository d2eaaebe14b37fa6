#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/base.hpp"
#include "rows/row_block.hpp"

namespace allsat2 {

// The row under construction, written by element and stored by column: this is the lifting of
// §4.3 and §5.2. Backtracking erases no symbol, as each branch writes all that it left open.
class PartialRow {
  public:
    struct Mark {
        std::uint32_t dont_cares;
        std::uint32_t bonds;
    };

    explicit PartialRow(const Base& base) : pattern(base.forced_pattern), columns_(base.columns) {}

    Mark mark() const { return {dont_cares, static_cast<std::uint32_t>(bonds.size())}; }
    void return_to(Mark mark) {
        dont_cares = mark.dont_cares;
        if (mark.bonds < bonds.size()) bonds.resize(mark.bonds);
    }

    void write(Element element, bool value) {
        for (const Column column : columns_[element]) {
            put(column, static_cast<char>('0' + (value ^ column.switched)));
        }
    }

    // An element with several columns becomes an `equal`, which needs wildcards to be wanted.
    void write_dont_care(Element element) {
        if (columns_[element].size() > 1) return write_wild(element, Bond::free_equal);
        put(columns_[element].front(), '2');
        ++dont_cares;
    }

    // `for_each_conclusion(visit)` must call `visit` with each literal that `premise` implies.
    template <class Conclusions>
    void write_implication(Literal premise, Conclusions for_each_conclusion) {
        const std::size_t start = bonds.size();
        bonds.insert(bonds.end(), {Bond::implies, 1, column_literal(premise)});
        for_each_conclusion([&](Literal conclusion) {
            bonds.push_back(column_literal(conclusion));
            ++bonds[start + 1];
        });
        write_wild(premise.variable(), Bond::tied_equal);
        for_each_conclusion(
            [&](Literal conclusion) { write_wild(conclusion.variable(), Bond::tied_equal); });
    }

    // The value that the guide gives to an element on which its row was split.
    bool guided_value(Element element) const {
        const Column column = columns_[element].front();
        return (guide[column.index] == '1') != column.switched;
    }

    // Bonds lie back to back: a kind, a length, and so many signed columns, counted from 1.
    struct Bond {
        static constexpr std::int32_t implies = 0;     // the premise, then the conclusions
        static constexpr std::int32_t free_equal = 1;  // doubles the models
        static constexpr std::int32_t tied_equal = 2;  // its first column is in an `implies`
    };

    std::string pattern;
    std::uint32_t dont_cares = 0;
    std::vector<std::int32_t> bonds;
    // What has been written since somebody last cleared this, up to a limit.
    std::array<Change, 64> changes;
    std::size_t changed = 0;  // may exceed the limit
    // While it is not empty, the search heads for the row with this pattern.
    std::string_view guide;

  private:
    void put(Column column, char symbol) {
        changes[changed % changes.size()] = Change(column.index, symbol);
        changed += std::exchange(pattern[column.index], symbol) != symbol;
    }

    static std::int32_t signed_column(Column column, bool value) {
        const auto number = static_cast<std::int32_t>(column.index + 1);
        return value != column.switched ? number : -number;
    }
    std::int32_t column_literal(Literal literal) const {
        return signed_column(columns_[literal.variable()].front(), literal.value());
    }

    void write_wild(Element element, std::int32_t kind) {
        const auto columns = columns_[element];
        if (columns.size() > 1)
            bonds.insert(bonds.end(), {kind, static_cast<std::int32_t>(columns.size())});
        for (const Column column : columns) {
            put(column, 'w');
            if (columns.size() > 1)
                bonds.push_back(signed_column(column, !columns.front().switched));
        }
    }

    const Lists<Column>& columns_;
};

}  // namespace allsat2
