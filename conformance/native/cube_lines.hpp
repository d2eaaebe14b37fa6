// Reads cubes or models as other solvers print them, in one pass.
//
// Where some lines are marked with a v, those hold the cubes, and the bare lines are chatter; but a
// bare line that could be a cube is a problem, since to drop it could hide a fault. A 0 ends a
// cube, unless there is no 0 at all: then each line is a cube.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rows.hpp"

namespace checker {

struct Problem {
    // not-literals, no-column, both-values, unended or unmarked
    std::string kind;
    std::size_t line;
    // The line, or the variable.
    std::string culprit;
};

// A comment, or a line of status.
struct Remark {
    std::size_t line;
    std::string_view text;
};

// Makes rows of lines of literals. It stops at its first problem.
class CubeCollector {
  public:
    explicit CubeCollector(const Rows& like)
        : rows(like.empty_copy()), fixed_(rows.words()), ones_(fixed_) {}

    void add_line(const std::vector<std::int64_t>& literals, std::size_t line) {
        if (problem) return;
        last_line = line;
        for (const std::int64_t literal : literals) {
            if (literal != 0) {
                add_literal(literal);
            } else {
                if (!has_zeros) join_earlier_lines();
                end_cube();
            }
        }
        if (!has_zeros) end_cube();
    }

    // Whether a 0 on the next line would end a cube that has begun.
    bool awaits_zero() const { return has_zeros ? is_within_cube : rows.size() > 0; }

    void report(const char* kind, std::size_t line, std::string_view culprit) {
        if (!problem) problem = {kind, line, std::string(culprit)};
    }

    Rows rows;
    std::optional<Problem> problem;
    std::size_t last_line = 0;
    bool has_zeros = false;
    bool is_within_cube = false;

  private:
    void add_literal(std::int64_t outer) {
        const std::int64_t variable = std::abs(outer);
        const Variable column = variable > INT32_MAX ? none : rows.columns().find(variable);
        if (column == none) return report("no-column", last_line, std::to_string(variable));
        set(literal_of(column, outer > 0));
    }

    void set(Literal literal) {
        const Variable column = variable_of(literal);
        if (cube().has(negation(literal))) {
            const int variable = rows.columns().outer_literal(literal_of(column, true));
            report("both-values", last_line, std::to_string(variable));
        }
        set_bit(fixed_.data(), column);
        ones_[column / 64] |= Word{is_positive(literal)} << column % 64;
        is_within_cube = true;
    }

    // The first 0 shows that the lines so far were not cubes, but the start of one.
    void join_earlier_lines() {
        for (RowIndex index = 0; index < rows.size(); ++index) {
            rows[index].for_each_literal([&](Literal literal) { set(literal); });
        }
        rows = rows.empty_copy();
        has_zeros = true;
    }

    void end_cube() {
        rows.add(cube());
        std::fill(fixed_.begin(), fixed_.end(), 0);
        std::fill(ones_.begin(), ones_.end(), 0);
        is_within_cube = false;
    }

    Row cube() const { return {fixed_.data(), ones_.data(), fixed_.size()}; }

    Mask fixed_, ones_;
};

class CubeReader {
  public:
    explicit CubeReader(const Rows& like) : marked_(like), bare_(like) {}

    // Takes whole lines.
    std::vector<Remark> read(std::string_view text) {
        std::vector<Remark> remarks;
        while (!text.empty()) {
            const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
            const std::string_view line = stripped(text.substr(0, end));
            text.remove_prefix(end);
            ++line_;
            if (line.starts_with('c') || starts_with_word(line, 's')) {
                remarks.push_back({line_, line});
            } else if (starts_with_word(line, 'v')) {
                has_marks_ = true;
                collect(line.substr(1), marked_);
            } else if (!line.empty()) {
                read_bare(line);
            }
        }
        return remarks;
    }

    // The last line that had literals of the cubes; 0 if there was none.
    std::size_t last_line() const { return (has_marks_ ? marked_ : bare_).last_line; }

    // Adds the cubes to `rows`, unless there is a problem.
    std::optional<Problem> finish(Rows& rows) {
        CubeCollector& cubes = has_marks_ ? marked_ : bare_;
        if (cubes.is_within_cube) cubes.report("unended", cubes.last_line, "");
        if (cubes.problem) return cubes.problem;
        if (has_marks_ && unmarked_cube_) return unmarked_cube_;
        if (has_marks_ && lone_number_ && !cubes.has_zeros) return lone_number_;
        if (rows.size() == 0) std::swap(rows, cubes.rows);
        rows.extend(cubes.rows);
        return std::nullopt;
    }

  private:
    void read_bare(std::string_view line) {
        if (collect(line, bare_)) {
            // Between cubes that end with 0, a lone number is none of them; it may be their count.
            const bool is_lone =
                literals_.size() == 1 && literals_[0] > 0 && !marked_.awaits_zero();
            note_unmarked(is_lone ? lone_number_ : unmarked_cube_, line);
        } else if ((line[0] == 'v' || line[0] == 'V') && parse(line.substr(1))) {
            if (literals_.size() > 1) note_unmarked(unmarked_cube_, line);
        }
    }

    void note_unmarked(std::optional<Problem>& first, std::string_view line) const {
        if (!first) first = {"unmarked", line_, std::string(line)};
    }

    bool collect(std::string_view line, CubeCollector& cubes) {
        if (!parse(line)) {
            cubes.report("not-literals", line_, line);
            return false;
        }
        cubes.add_line(literals_, line_);
        return true;
    }

    // Fills `literals_`. False if the line has anything else.
    bool parse(std::string_view line) {
        literals_.clear();
        for (const char *at = line.data(), *end = at + line.size(); at != end;) {
            if (is_blank(*at)) {
                ++at;
                continue;
            }
            const bool is_negative = *at == '-';
            at += is_negative;
            const char* const digits = at;
            std::uint64_t number = 0;
            for (; at != end && *at >= '0' && *at <= '9'; ++at) number = 10 * number + (*at - '0');
            if (at == digits || at - digits > most_digits) return false;
            if (*digits == '0' && (is_negative || at - digits > 1)) return false;
            if (at != end && !is_blank(*at++)) return false;
            literals_.push_back(static_cast<std::int64_t>(number) * (1 - 2 * is_negative));
        }
        return true;
    }

    static bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

    static bool starts_with_word(std::string_view line, char word) {
        return line.starts_with(word) && (line.size() == 1 || is_blank(line[1]));
    }

    static std::string_view stripped(std::string_view line) {
        while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
        while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
        return line;
    }

    static constexpr int most_digits = 18;

    CubeCollector marked_, bare_;
    bool has_marks_ = false;
    std::optional<Problem> unmarked_cube_, lone_number_;
    std::size_t line_ = 0;
    std::vector<std::int64_t> literals_;
};

}  // namespace checker
