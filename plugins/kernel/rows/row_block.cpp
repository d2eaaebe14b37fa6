#include "rows/row_block.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace allsat2 {
namespace {

char* put(char* out, std::string_view text) {
    std::memcpy(out, text.data(), text.size());
    return out + text.size();
}

}  // namespace

void RowBlock::append(const RowBlock& other) {
    whole_patterns += other.whole_patterns;
    changes.insert(changes.end(), other.changes.begin(), other.changes.end());
    change_counts.insert(change_counts.end(), other.change_counts.begin(),
                         other.change_counts.end());
    dont_cares.insert(dont_cares.end(), other.dont_cares.begin(), other.dont_cares.end());
    for (std::size_t row = 0; row < other.bonds.size(); ++row) bonds.add_list(other.bonds[row]);
}

RowBlock::Histogram RowBlock::histogram() const {
    if (dont_cares.empty()) return {};
    const auto [least, most] = std::ranges::minmax(dont_cares);
    Histogram result{least, std::vector<std::uint32_t>(most - least + 1)};
    for (const std::uint32_t number : dont_cares) ++result.rows[number - least];
    return result;
}

void write_json_lines(const RowBlock& block,
                      const std::function<std::string(std::uint32_t)>& power_of_two,
                      const Allocate& allocate) {
    constexpr std::string_view opening = R"({"type":"row","pattern":")";
    const auto [least, rows] = block.histogram();
    std::vector<std::string> endings(rows.size());
    std::size_t length = 0;
    for (std::uint32_t offset = 0; offset < rows.size(); ++offset) {
        if (rows[offset] == 0) continue;
        endings[offset] = R"(","count":")" + power_of_two(least + offset) + "\"}\n";
        length += rows[offset] * (opening.size() + block.width + endings[offset].size());
    }
    char* out = allocate(length);
    PatternReader reader(block);
    for (std::size_t row = 0; row < block.size(); ++row) {
        out = put(out, opening);
        out = put(out, reader.next());
        out = put(out, endings[block.dont_cares[row] - least]);
    }
}

LiteralWriter::LiteralWriter(std::span<const std::int32_t> variables)
    : labels_(variables.size()), longest_line_(Label::copied + 2) {
    for (std::size_t column = 0; column < variables.size(); ++column) {
        Label& label = labels_[column];
        label.text[0] = '-';
        char* end =
            std::to_chars(label.text + 1, label.text + Label::copied, variables[column]).ptr;
        *end++ = ' ';
        label.length = static_cast<std::uint8_t>(end - label.text);
        longest_line_ += label.length;
    }
}

void LiteralWriter::add_line(std::string_view pattern) {
    if (buffer_.size() < used_ + longest_line_) buffer_.resize(2 * used_ + longest_line_);
    char* out = buffer_.data() + used_;
    const Label* label = labels_.data();
    for (const char symbol : pattern) {
        const bool unsigned_literal = symbol == '1';
        std::memcpy(out, label->text + unsigned_literal, Label::copied);
        out += (label->length - unsigned_literal) * (symbol != '2');
        ++label;
    }
    used_ = put(out, "0\n") - buffer_.data();
}

bool ModelCursor::advance() {
    for (auto column = free_columns_.rbegin(); column != free_columns_.rend(); ++column) {
        if ((model_[*column] ^= 1) == '1') return true;
    }
    free_columns_.clear();
    if (!rows_.has_next()) return false;
    model_ = rows_.next();
    for (auto column = model_.find('2'); column != model_.npos; column = model_.find('2', column)) {
        model_[column] = '0';
        free_columns_.push_back(static_cast<std::uint32_t>(column));
    }
    return true;
}

}  // namespace allsat2
