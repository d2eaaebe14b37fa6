// Counts and writes rows with bonds; bonds.hpp says how those are stored.

#include "support/rows/wildcard_rows.hpp"

#include <charconv>
#include <limits>

#include "support/product.hpp"
#include "support/rows/bonds.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

Natural count_row(const RowBlock& block, std::size_t row) {
    Product product;
    product.multiply_by_power_of_two(block.dont_cares[row]);
    for_each_bond(block.bonds[row], [&](std::int32_t kind, auto columns) {
        if (kind == BondKind::free_equal) product.multiply_by_power_of_two(1);
        if (kind == BondKind::implies) {
            // A false premise leaves the conclusions free, and a true one leaves one way.
            Natural ways = 1;
            ways <<= columns.size() - 1;
            ways += 1;
            product.multiply_by(ways);
        }
    });
    return product.take();
}

template <class Integer>
void append_number(std::string& text, Integer number) {
    char digits[std::numeric_limits<Integer>::digits10 + 2];  // with a partial digit and a sign
    text.append(digits, std::to_chars(digits, std::end(digits), number).ptr - digits);
}

// Appends 1,-2,3.
void append_literals(std::string& text, std::span<const std::int32_t> signed_columns,
                     std::span<const std::int32_t> shown) {
    for (std::size_t index = 0; index < signed_columns.size(); ++index) {
        if (index > 0) text += ',';
        append_number(text, literal_of(signed_columns[index], shown));
    }
}

// Appends ,"implies":[[1,[-2,3]],...] if the row has such bonds.
void append_implies(std::string& text, std::span<const std::int32_t> bonds,
                    std::span<const std::int32_t> shown) {
    bool opened = false;
    for_each_bond(bonds, [&](std::int32_t kind, auto columns) {
        if (kind != BondKind::implies) return;
        text += opened ? ",[" : R"(,"implies":[[)";
        opened = true;
        append_number(text, literal_of(columns.front(), shown));
        text += ",[";
        append_literals(text, columns.subspan(1), shown);
        text += "]]";
    });
    if (opened) text += ']';
}

// Appends ,"equal":[[1,-2,3],...] if the row has such bonds.
void append_equal(std::string& text, std::span<const std::int32_t> bonds,
                  std::span<const std::int32_t> shown) {
    bool opened = false;
    for_each_bond(bonds, [&](std::int32_t kind, auto columns) {
        if (kind == BondKind::implies) return;
        text += opened ? ",[" : R"(,"equal":[[)";
        opened = true;
        append_literals(text, columns, shown);
        text += ']';
    });
    if (opened) text += ']';
}

}  // namespace

Natural count_with_wildcards(const RowBlock& block) {
    Natural total;
    for (std::size_t row = 0; row < block.size(); ++row) total += count_row(block, row);
    return total;
}

std::string wildcard_json_lines(const RowBlock& block, std::span<const std::int32_t> shown,
                                const std::function<std::string(const Natural&)>& long_decimal) {
    PatternReader reader(block);
    std::string text;
    text.reserve(block.size() * (block.width + tuning::blocks::bytes_beside_bonded_pattern) +
                 block.bonds.total_items() * tuning::blocks::bytes_of_literal);
    for (std::size_t row = 0; row < block.bonds.size(); ++row) {
        text += R"({"type":"row","pattern":")";
        text += reader.next();
        text += '"';
        append_implies(text, block.bonds[row], shown);
        append_equal(text, block.bonds[row], shown);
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
