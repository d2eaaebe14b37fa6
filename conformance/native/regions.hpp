// Cuts the space of all assignments into regions, most of which only one row reaches.
//
// A region is the assignments that have some literals. It comes with every row that has the
// opposite of none of them; a w counts as a 2 here. So two rows that share a member meet in the
// region of that member, and a model is in no row if it is in none of its region's rows. That holds
// whichever column is chosen for a cut: the choice is only a matter of speed.

#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <span>
#include <vector>

#include "pulse.hpp"
#include "rows.hpp"

namespace checker {

// Follows the walk from region to region.
class Visitor {
  public:
    virtual ~Visitor() = default;

    // The region is cut in two, and the walk goes into the half with this literal.
    virtual void enter(Literal literal) = 0;
    // The same, where all rows have the literal. The other half has no rows, and is not visited.
    virtual void share(Literal literal) = 0;
    // The region is not cut further. If it has one row, it has all the literals of that row.
    virtual void settle(std::span<const RowIndex> rows) = 0;

    // `leave` undoes all that was entered or shared since `mark` gave that number.
    virtual std::size_t mark() const = 0;
    virtual void leave(std::size_t mark) = 0;

    virtual bool is_done() const = 0;
    // How much it would like a cut at this column.
    virtual double preference(Variable) const { return 0; }
};

// A tangle is some rows in which each column that sets two apart is a 2 in a third. To cut it
// puts that third row into both halves.
enum class Tangles { cut, keep };

class Walk {
  public:
    Walk(const Rows& rows, Visitor& visitor, Tangles tangles, Pulse& pulse)
        : rows_(rows), visitor_(visitor), tangles_(tangles), pulse_(pulse) {}

    void run() {
        std::vector<RowIndex> all(rows_.size());
        std::iota(all.begin(), all.end(), 0);
        if (all.empty()) return visitor_.settle(all);
        visit(all, {Mask(rows_.words()), Mask(rows_.words()), 0}, 0);
    }

  private:
    using Group = std::span<RowIndex>;

    // What is known of the columns in a region.
    struct Columns {
        // Those that the region has a literal of.
        Mask decided;
        // Some of the others that are fixed in all its rows.
        Mask cuttable;
        // The number of rows that the last survey saw.
        std::size_t surveyed;
    };

    // Each call within it but one gets at most three quarters of the rows, so calls nest under 80
    // deep.
    void visit(Group group, const Columns& known, std::size_t nesting) {
        if (nesting == columns_.size()) columns_.emplace_back();
        Columns& columns = columns_[nesting] = known;
        const std::size_t mark = visitor_.mark();
        while (!visitor_.is_done()) {
            if (numbers_.empty() && group.size() > 2 &&
                group.size() * rows_.words() <= most_words_copied) {
                visit_copy(group, columns, nesting);
                break;
            }
            // A large group is surveyed only now and then, since that reads all of its rows.
            const bool is_recent = group.size() > small_group &&
                                   shrinkage_between_surveys * group.size() > columns.surveyed;
            Variable column = is_recent ? choose_cut(group, columns.cuttable) : none;
            if (column == none) {
                survey(group, columns);
                column = choose_cut(group, columns.cuttable);
            }
            if (column == none) {
                settle_or_cut_tangle(group, columns, nesting);
                break;
            }
            const std::size_t ones = move_ones_to_front(group, column);
            if (ones == 0 || ones == group.size()) {
                survey(group, columns);
                continue;
            }
            const bool has_fewer_ones = 2 * ones < group.size();
            const Literal rarer = literal_of(column, has_fewer_ones);
            set_bit(columns.decided.data(), column);
            columns.cuttable[column / 64] &= ~columns.decided[column / 64];
            visit_half(has_fewer_ones ? group.first(ones) : group.subspan(ones), rarer, columns,
                       nesting);
            group = has_fewer_ones ? group.subspan(ones) : group.first(ones);
            visitor_.enter(negation(rarer));
        }
        visitor_.leave(mark);
    }

    // Rows that lie far apart are slow to read again and again, so the walk goes on in a copy.
    void visit_copy(Group group, const Columns& columns, std::size_t nesting) {
        copy_.resize(2 * rows_.words() * group.size());
        Word* next = copy_.data();
        for (const RowIndex index : group) {
            const Row row = rows_[index];
            for (std::size_t word = 0; word < row.words; ++word) {
                next[word] = row.fixed[word];
                next[row.words + word] = row.ones[word];
            }
            next += 2 * row.words;
        }
        numbers_.assign(group.begin(), group.end());
        std::iota(group.begin(), group.end(), 0);
        visit(group, columns, nesting + 1);
        numbers_.clear();
    }

    Row row_at(RowIndex index) const {
        if (numbers_.empty()) return rows_[index];
        const Word* masks = copy_.data() + 2 * rows_.words() * index;
        return {masks, masks + rows_.words(), rows_.words()};
    }

    void settle(Group group) {
        if (!numbers_.empty()) {
            for (RowIndex& index : group) index = numbers_[index];
        }
        visitor_.settle(group);
    }

    // Returns how many they are. The rows keep their order, so that memory is read in order.
    std::size_t move_ones_to_front(Group group, Variable column) {
        pulse_.tick(group.size());
        zeros_.resize(std::max(zeros_.size(), group.size()));
        std::size_t ones = 0, zeros = 0;
        for (std::size_t start = 0; start < group.size(); start += 64) {
            // Reads in a loop of their own overlap, and writing to both lists spares a branch.
            const Group batch =
                group.subspan(start, std::min<std::size_t>(64, group.size() - start));
            Word values = 0;
            for (std::size_t at = 0; at < batch.size(); ++at)
                values |= Word{has_bit(row_at(batch[at]).ones, column)} << at;
            for (const RowIndex row : batch) {
                group[ones] = zeros_[zeros] = row;
                ones += values & 1;
                zeros += ~values & 1;
                values >>= 1;
            }
        }
        std::copy_n(zeros_.begin(), zeros, group.begin() + ones);
        return ones;
    }

    void visit_half(Group group, Literal literal, const Columns& columns, std::size_t nesting) {
        const std::size_t mark = visitor_.mark();
        visitor_.enter(literal);
        visit(group, columns, nesting + 1);
        visitor_.leave(mark);
    }

    // Finds the columns that are fixed in all rows. Those in which they agree are shared and so
    // decided, and the others are cuttable.
    void survey(Group group, Columns& columns) {
        const Row first = row_at(group.front());
        Mask& fixed = columns.cuttable;
        columns.surveyed = group.size();
        differing_.assign(rows_.words(), 0);
        for (std::size_t word = 0; word < rows_.words(); ++word) {
            fixed[word] = first.fixed[word] & ~columns.decided[word];
        }
        // Only the words from `low` to `high` still have such columns. Passes over a few rows, far
        // apart, narrow that range before the last pass reads every row.
        std::size_t low = 0, high = rows_.words(), stride = 1;
        while (stride * stride_factor < group.size()) stride *= stride_factor;
        for (; stride > 0; stride /= stride_factor) {
            for (std::size_t at = stride; at < group.size() && low < high;) {
                // A word at a time, over as many rows as the processor's cache can hold.
                std::size_t size = 0;
                for (; size < batch_.size() && at < group.size(); at += stride)
                    batch_[size++] = row_at(group[at]);
                for (std::size_t word = low; word < high; ++word) {
                    if (fixed[word] == 0) continue;
                    Word in_all = fixed[word], differing = differing_[word];
                    for (const Row& row : std::span(batch_).first(size)) {
                        in_all &= row.fixed[word];
                        differing |= row.ones[word] ^ first.ones[word];
                    }
                    fixed[word] = in_all;
                    differing_[word] = differing;
                }
                pulse_.tick(size * (high - low));
                while (low < high && fixed[low] == 0) ++low;
                while (low < high && fixed[high - 1] == 0) --high;
            }
        }
        for (std::size_t word = low; word < high; ++word) {
            const Word shared = fixed[word] & ~differing_[word];
            columns.decided[word] |= shared;
            fixed[word] &= ~shared;
            for_each_bit(shared, word, [&](Variable at) {
                visitor_.share(literal_of(at, has_bit(first.ones, at)));
            });
        }
    }

    // A column in which two rows from amid the group differ is likely to cut it evenly.
    Variable choose_cut(Group group, const Mask& cuttable) const {
        const Row a = row_at(group[group.size() / 3]), b = row_at(group[2 * group.size() / 3]);
        Variable any = none, best = none;
        double highest = -1;
        for (std::size_t word = 0; word < rows_.words(); ++word) {
            if (any == none && cuttable[word] != 0)
                any = Variable(64 * word + std::countr_zero(cuttable[word]));
            for_each_bit(cuttable[word] & (a.ones[word] ^ b.ones[word]), word, [&](Variable at) {
                if (const double preference = visitor_.preference(at); preference > highest) {
                    highest = preference;
                    best = at;
                }
            });
        }
        return best == none ? any : best;
    }

    void settle_or_cut_tangle(Group group, Columns& columns, std::size_t nesting) {
        const bool may_cut = tangles_ == Tangles::cut && group.size() > 2;
        const Variable column = may_cut ? most_even_column(group) : none;
        if (column == none) return settle(group);
        std::vector<RowIndex> halves[2];
        for (const bool value : {false, true}) {
            for (const RowIndex row : group) {
                if (!row_at(row).has(literal_of(column, !value))) halves[value].push_back(row);
            }
            if (4 * halves[value].size() > 3 * group.size()) return settle(group);
        }
        set_bit(columns.decided.data(), column);
        for (const bool value : {false, true}) {
            visit_half(halves[value], literal_of(column, value), columns, nesting);
        }
    }

    // The column whose rarer value is most common, in a sample of the rows.
    Variable most_even_column(Group group) {
        std::vector<std::uint32_t> times(2 * rows_.width());
        for (std::size_t at = 0; at < group.size(); at += 1 + group.size() / rows_in_sample) {
            pulse_.tick(rows_.width());
            row_at(group[at]).for_each_literal([&](Literal literal) { ++times[literal]; });
        }
        Variable best = none;
        std::uint32_t most = 0;
        for (Variable column = 0; column < rows_.width(); ++column) {
            const auto rarer =
                std::min(times[literal_of(column, true)], times[literal_of(column, false)]);
            if (rarer > most) {
                best = column;
                most = rarer;
            }
        }
        return best;
    }

    static constexpr std::size_t rows_in_sample = 128;
    static constexpr std::size_t stride_factor = 16;
    static constexpr std::size_t small_group = 16;
    static constexpr std::size_t shrinkage_between_surveys = 4;
    // Of each of the two masks.
    static constexpr std::size_t most_words_copied = 1 << 16;

    const Rows& rows_;
    Visitor& visitor_;
    Tangles tangles_;
    Pulse& pulse_;
    // For each depth of nesting, so that a visit allocates nothing.
    std::deque<Columns> columns_;
    // While the walk is in a copy: its rows, and which row each is a copy of.
    Mask copy_;
    std::vector<RowIndex> numbers_;
    Mask differing_;
    std::array<Row, 64> batch_;
    std::vector<RowIndex> zeros_;
};

}  // namespace checker
