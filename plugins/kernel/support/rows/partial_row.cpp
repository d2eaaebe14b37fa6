// Writes bonds (see bonds.hpp) into the row under construction, and stores the finished row.

#include "support/rows/partial_row.hpp"

#include <cassert>

namespace allsat2 {
namespace {

// The signed column which says that the column's element has this value.
std::int32_t signed_column(Column column, bool value) {
    const auto number = static_cast<std::int32_t>(column.index + 1);
    return value != column.switched ? number : -number;
}

}  // namespace

void PartialRow::write_implication(const Lists<Column>& columns, Literal premise,
                                   std::span<const Literal> conclusions) {
    assert(!conclusions.empty());
    // An element is named by its first column.
    const auto add = [&](Literal literal) {
        bonds_.push_back(signed_column(columns[literal.variable()].front(), literal.value()));
    };
    bonds_.push_back(BondKind::implies);
    bonds_.push_back(static_cast<std::int32_t>(1 + conclusions.size()));
    add(premise);
    for (const Literal conclusion : conclusions) add(conclusion);

    write_bonded(columns[premise.variable()], BondKind::equal_in_implies);
    for (const Literal conclusion : conclusions) {
        write_bonded(columns[conclusion.variable()], BondKind::equal_in_implies);
    }
}

void PartialRow::write_bonded(Columns columns, std::int32_t equal_kind) {
    assert(!columns.empty() && equal_kind != BondKind::implies);
    for (const Column column : columns) put(column, 'w');
    if (columns.size() == 1) return;

    bonds_.push_back(equal_kind);
    bonds_.push_back(static_cast<std::int32_t>(columns.size()));
    // With this value, the first signed column is positive.
    const bool value = !columns.front().switched;
    for (const Column column : columns) bonds_.push_back(signed_column(column, value));
}

void PartialRow::append_to(RowBlock& block, bool with_bonds) {
    assert(block.width == pattern_.size());
    assert(with_bonds || bonds_.empty());
    if (block.size() > 0 && change_count_ < most_changes) {
        block.changes.insert(block.changes.end(), changes_.begin(),
                             changes_.begin() + change_count_);
        block.change_counts.push_back(static_cast<std::uint8_t>(change_count_));
    } else {
        block.whole_patterns += pattern_;
        block.change_counts.push_back(RowBlock::whole);
    }
    change_count_ = 0;
    block.dont_cares.push_back(dont_cares_);
    if (with_bonds) block.bonds.add_list(bonds_);
}

}  // namespace allsat2
