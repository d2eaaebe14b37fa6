// Reads the rows of a row file for as long as they are flawless and spelled as allsat2 writes them.
// Any other line is left to allsat2's own reader, which knows all of JSON and names the fault.

#pragma once

#include <charconv>
#include <map>
#include <string_view>

#include "row_builder.hpp"

namespace checker {

class RowLineReader {
  public:
    // How many rows have each shape and state each count. The caller checks that these fit.
    using Statements = std::map<std::pair<Shape, std::string_view>, std::size_t>;

    RowLineReader(Rows& rows, std::string_view text) : rows_(rows), builder_(rows), rest_(text) {}

    // Returns how many bytes the rows took.
    std::size_t read(Statements& statements) {
        const std::size_t size = rest_.size();
        std::size_t taken = 0;
        for (Statements::key_type statement; read_row(statement.second);) {
            rows_.get_shape(rows_.size() - 1, statement.first);
            ++statements[statement];
            taken = size - rest_.size();
        }
        return taken;
    }

  private:
    bool read_row(std::string_view& count) {
        if (!skip(R"({"type":"row","pattern":")") || !builder_.start(take(rows_.width())) ||
            !skip("\"")) {
            return false;
        }
        if (skip(R"(,"implies":)") && !read_list([&] { return read_implies(); })) return false;
        if (skip(R"(,"equal":)") && !read_list([&] { return read_equal(); })) return false;
        if (!skip(R"(,"count":")")) return false;
        count = take(rest_.find('"'));
        return skip("\"}\n") && builder_.finish();
    }

    bool read_implies() {
        return skip("[") && read_literal() && skip(",") && read_literals() && skip("]") &&
               builder_.end_bond(false);
    }

    bool read_equal() { return read_literals() && builder_.end_bond(true); }

    bool read_literals() {
        return read_list([&] { return read_literal(); });
    }

    bool read_literal() {
        if (rest_.starts_with("0") || rest_.starts_with("-0")) return false;
        std::int64_t literal = 0;
        const auto read = std::from_chars(rest_.data(), rest_.data() + rest_.size(), literal);
        take(read.ptr - rest_.data());
        return read.ec == std::errc() && builder_.add_literal(literal);
    }

    template <class ReadItem>
    bool read_list(ReadItem read_item) {
        if (!skip("[")) return false;
        do {
            if (!read_item()) return false;
        } while (skip(","));
        return skip("]");
    }

    bool skip(std::string_view expected) {
        if (!rest_.starts_with(expected)) return false;
        rest_.remove_prefix(expected.size());
        return true;
    }

    // Fewer where the text ends.
    std::string_view take(std::size_t size) {
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    Rows& rows_;
    RowBuilder builder_;
    std::string_view rest_;
};

}  // namespace checker
