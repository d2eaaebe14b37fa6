// Do all members of all rows satisfy the clauses that have no hidden variable?
//
// A row satisfies such a clause exactly if it has one of its literals, or its bonds entail it. The
// first is tested for a batch of rows at once, with a bit for each row.

#pragma once

#include <array>
#include <optional>

#include "pulse.hpp"
#include "rows.hpp"

namespace checker {

struct NonModel {
    RowIndex row;
    // Some members of the row have these literals, and no model has them all.
    Literals literals;
};

class ShownClauses {
  public:
    ShownClauses(const Rows& rows, const Clauses& clauses, Pulse& pulse)
        : rows_(rows),
          clauses_(clauses),
          pulse_(pulse),
          words_((clauses.variable_limit() + 63) / 64),
          having_(2 * 64 * words_),
          bonds_(rows.width()) {}

    // The first row that breaks a clause, with the negation of the first clause that it breaks.
    std::optional<NonModel> find_broken() {
        for (std::size_t start = 0; start < rows_.size(); start += rows_in_batch) {
            const auto first = static_cast<RowIndex>(start);
            const RowIndex size = std::min(rows_in_batch, rows_.size() - first);
            slice(first, size);
            find_doubts(size);
            for (RowIndex at = 0; at < size; ++at) {
                if (auto broken = judge_doubts(first + at, at)) return broken;
            }
        }
        return std::nullopt;
    }

  private:
    static constexpr RowIndex lanes = 8, rows_in_batch = 64 * lanes;
    // A bit for each row of the batch.
    using Slice = std::array<Word, lanes>;
    using Square = std::array<Slice, 64>;

    // Fills `having_`. A batch that is not full is padded with its last row, so that the padding
    // leaves no clause in doubt that the rows do not.
    void slice(RowIndex first, RowIndex size) {
        std::array<Row, rows_in_batch> batch;
        for (RowIndex at = 0; at < rows_in_batch; ++at)
            batch[at] = rows_[first + std::min(at, size - 1)];
        for (std::size_t word = 0; word < words_; ++word) {
            pulse_.tick(rows_in_batch);
            Square fixed, ones;
            for (RowIndex at = 0; at < rows_in_batch; ++at) {
                fixed[at % 64][at / 64] = batch[at].fixed[word];
                ones[at % 64][at / 64] = batch[at].ones[word];
            }
            transpose(fixed);
            transpose(ones);
            for (Variable bit = 0; bit < 64; ++bit) {
                const Literal positive = literal_of(static_cast<Variable>(64 * word + bit), true);
                for (RowIndex lane = 0; lane < lanes; ++lane) {
                    having_[positive][lane] = ones[bit][lane];
                    having_[negation(positive)][lane] = fixed[bit][lane] & ~ones[bit][lane];
                }
            }
        }
    }

    // In each lane, bit i of word j changes places with bit j of word i: the two quarters off the
    // diagonal are swapped, then the same is done within all quarters, and so on.
    static void transpose(Square& square) {
        Word low_halves = 0x00000000ffffffff;
        for (int half = 32; half > 0; half /= 2, low_halves ^= low_halves << half) {
            for (int start = 0; start < 64; start += 2 * half) {
                for (int at = start; at < start + half; ++at) {
                    Slice upper = square[at], lower = square[at + half];
                    for (RowIndex lane = 0; lane < lanes; ++lane) {
                        const Word change = (upper[lane] >> half ^ lower[lane]) & low_halves;
                        upper[lane] ^= change << half;
                        lower[lane] ^= change;
                    }
                    square[at] = upper;
                    square[at + half] = lower;
                }
            }
        }
    }

    // Notes, for each row, the clauses of which it has no literal.
    void find_doubts(RowIndex size) {
        doubts_.resize(size);
        pulse_.tick(clauses_.size());
        for (std::size_t index = 0; index < clauses_.size(); ++index) {
            Slice satisfied{};
            for (const Literal literal : clauses_[index]) {
                for (RowIndex lane = 0; lane < lanes; ++lane)
                    satisfied[lane] |= having_[literal][lane];
            }
            Word in_all_lanes = ~Word{0};
            for (const Word bits : satisfied) in_all_lanes &= bits;
            if (in_all_lanes == ~Word{0}) continue;
            for (RowIndex lane = 0; lane < lanes; ++lane) {
                for_each_bit(~satisfied[lane], lane, [&](RowIndex at) {
                    // Without bonds, the first is enough.
                    if (at < size && (doubts_[at].empty() || rows_.has_bonds())) {
                        doubts_[at].push_back(static_cast<std::uint32_t>(index));
                    }
                });
            }
        }
    }

    std::optional<NonModel> judge_doubts(RowIndex row, RowIndex at) {
        if (doubts_[at].empty()) return std::nullopt;
        bonds_.load(rows_.bonds(row));
        for (const std::uint32_t index : doubts_[at]) {
            pulse_.tick(clauses_[index].size());
            if (bonds_.entail(clauses_[index])) continue;
            NonModel broken{row, {}};
            for (const Literal x : clauses_[index]) broken.literals.push_back(negation(x));
            return broken;
        }
        doubts_[at].clear();
        return std::nullopt;
    }

    const Rows& rows_;
    const Clauses& clauses_;
    Pulse& pulse_;
    // Of a row, as far as the clauses reach.
    std::size_t words_;
    // For each literal, the rows of the batch that have it.
    std::vector<Slice> having_;
    std::vector<std::vector<std::uint32_t>> doubts_;
    BondIndex bonds_;
};

}  // namespace checker
