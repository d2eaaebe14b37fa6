// Writes rows as text. Outputs can run to gigabytes, so room is made first and then filled by plain
// copies.

#include "support/rows/row_text.hpp"

#include <cassert>
#include <charconv>
#include <cstring>

#include "support/cpu.hpp"
#include "support/tuning.hpp"

namespace allsat2 {
namespace {

constexpr std::string_view json_opening = R"({"type":"row","pattern":")";
constexpr std::string_view line_end = "0\n";
constexpr std::size_t cache_line_bytes = 64;

// Returns the end of the copy.
char* copy_text(char* out, std::string_view text) {
    std::memcpy(out, text.data(), text.size());
    return out + text.size();
}

}  // namespace

JsonLines::JsonLines(const RowBlock& block,
                     const std::function<std::string(std::uint32_t)>& power_of_two)
    : block_(block) {
    const auto [least, rows] = block.histogram();
    least_dont_cares_ = least;
    endings_.resize(rows.size());
    for (std::uint32_t offset = 0; offset < rows.size(); ++offset) {
        if (rows[offset] == 0) continue;
        endings_[offset] = R"(","count":")" + power_of_two(least + offset) + "\"}\n";
        length_ += rows[offset] * (json_opening.size() + block.width + endings_[offset].size());
    }
}

void JsonLines::write(char* out) const {
    PatternReader reader(block_);
    // A job's text is too large for the processor's cache, and each write would wait for memory.
    const char* const start = out;
    std::size_t fetched = length_ > tuning::memory::most_cached_text_bytes ? 0 : length_;
    for (const std::uint32_t dont_cares : block_.dont_cares) {
        const std::size_t wanted =
            std::min<std::size_t>(length_, out - start + tuning::memory::text_bytes_ahead);
        for (; fetched < wanted; fetched += cache_line_bytes) prefetch(start + fetched);
        out = copy_text(out, json_opening);
        out = copy_text(out, reader.next());
        out = copy_text(out, endings_[dont_cares - least_dont_cares_]);
    }
    assert(out == start + length_);
}

LiteralWriter::LiteralWriter(std::span<const std::int32_t> shown)
    : labels_(shown.size()), longest_line_(Label::longest + line_end.size()) {
    for (std::size_t column = 0; column < shown.size(); ++column) {
        Label& label = labels_[column];
        label.text[0] = '-';
        char* end = std::to_chars(label.text + 1, label.text + Label::longest, shown[column]).ptr;
        *end++ = ' ';
        label.length = static_cast<std::uint8_t>(end - label.text);
        longest_line_ += label.length;
    }
}

void LiteralWriter::add_line(std::string_view pattern) {
    assert(pattern.size() == labels_.size());
    if (buffer_.size() < used_ + longest_line_) buffer_.resize(2 * used_ + longest_line_);
    char* out = buffer_.data() + used_;
    const Label* label = labels_.data();
    for (const char symbol : pattern) {
        // Arithmetic in place of branches, which the processor could not predict.
        const unsigned skipped_sign = symbol == '1' ? 1 : 0;
        const unsigned is_written = symbol != '2' ? 1 : 0;
        std::memcpy(out, label->text + skipped_sign, Label::longest);
        out += is_written * (label->length - skipped_sign);
        ++label;
    }
    used_ = copy_text(out, line_end) - buffer_.data();
    assert(used_ + Label::longest <= buffer_.size());
}

}  // namespace allsat2
