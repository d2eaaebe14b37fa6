#include "rows/wildcard_rows.hpp"

#include <charconv>

#include "support/product.hpp"

namespace allsat2 {
namespace {

using Bond = PartialRow::Bond;

Natural count_row(const RowBlock& block, std::size_t row) {
    Product product;
    product.multiply_by_power_of_two(block.dont_cares[row]);
    for_each_bond(block.bonds[row], [&](std::int32_t kind, auto columns) {
        if (kind == Bond::free_equal) product.multiply_by_power_of_two(1);
        if (kind == Bond::implies) product.multiply_by((Natural(1) <<= columns.size() - 1) += 1);
    });
    return product.take();
}

template <class Integer>
void append_number(std::string& text, Integer number) {
    char digits[24];
    text.append(digits, std::to_chars(digits, std::end(digits), number).ptr - digits);
}

// One of the fields "implies" and "equal", if the row has such bonds.
void append_field(std::string& text, std::span<const std::int32_t> bonds, bool implies,
                  std::span<const std::int32_t> variables) {
    bool opened = false;
    for_each_bond(bonds, [&](std::int32_t kind, auto columns) {
        if ((kind == Bond::implies) != implies) return;
        text += std::exchange(opened, true) ? ",["
                : implies                   ? R"(,"implies":[[)"
                                            : R"(,"equal":[[)";
        for (std::size_t at = 0; at < columns.size(); ++at) {
            if (at > 0) text += ',';
            if (at == 1 && implies) text += '[';
            append_number(text, literal_of(columns[at], variables));
        }
        text.append(1 + implies, ']');
    });
    if (opened) text += ']';
}

}  // namespace

Natural count_with_wildcards(const RowBlock& block) {
    Natural total;
    for (std::size_t row = 0; row < block.size(); ++row) total += count_row(block, row);
    return total;
}

std::string wildcard_json_lines(const RowBlock& block, std::span<const std::int32_t> variables,
                                const std::function<std::string(const Natural&)>& long_decimal) {
    PatternReader reader(block);
    std::string text;
    text.reserve(block.size() * (block.width + 80) + 4 * block.bonds.total_items());
    for (std::size_t row = 0; row < block.bonds.size(); ++row) {
        text += R"({"type":"row","pattern":")";
        text += reader.next();
        text += '"';
        for (const bool implies : {true, false})
            append_field(text, block.bonds[row], implies, variables);
        text += R"(,"count":")";
        if (const Natural count = count_row(block, row); count.words().size() == 1) {
            append_number(text, count.words()[0]);
        } else {
            text += long_decimal(count);
        }
        text += "\"}\n";
    }
    return text;
}

}  // namespace allsat2
