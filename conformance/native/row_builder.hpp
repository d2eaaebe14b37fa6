// Packs a row that comes as a pattern and bonds, and refuses one that is not well-formed.

#pragma once

#include <cstring>
#include <string_view>

#include "rows.hpp"

namespace checker {

// For each row, call `start`, then `add_literal` and `end_bond` for its bonds, then `finish`.
// Those that return false have refused the row.
class RowBuilder {
  public:
    explicit RowBuilder(Rows& rows)
        : rows_(rows), fixed_(rows.words()), ones_(fixed_), wild_(fixed_) {}

    bool start(std::string_view pattern) {
        if (pattern.size() != rows_.width()) return false;
        bonds_.clear();
        bond_.clear();
        for (std::size_t word = 0; word < rows_.words(); ++word) {
            const char* symbols = pattern.data() + 64 * word;
            char padded[64];
            if (const std::size_t left = pattern.size() - 64 * word; left < 64) {
                std::memset(padded, '2', 64);
                symbols = static_cast<char*>(std::memcpy(padded, symbols, left));
            }
            if (!pack(symbols, word)) return false;
        }
        return true;
    }

    bool add_literal(std::int64_t outer) {
        if (outer < -INT32_MAX || outer > INT32_MAX) return false;
        const Variable column = rows_.columns().find(static_cast<std::uint32_t>(std::abs(outer)));
        bond_.push_back(literal_of(column, outer > 0));
        return column != none;
    }

    bool end_bond(bool is_equal) {
        if (bond_.size() < 2) return false;
        append_bond(bonds_, is_equal, bond_);
        bond_.clear();
        return true;
    }

    bool finish() {
        if (!bonds_fit()) return false;
        rows_.add({fixed_.data(), ones_.data(), rows_.words()}, bonds_);
        return true;
    }

  private:
    // Packs 64 symbols, eight at a time. In ASCII, 0, 1, 2 and w are 0x30, 0x31, 0x32 and 0x77.
    bool pack(const char* symbols, std::size_t word) {
        static_assert(std::endian::native == std::endian::little);
        constexpr Word each_byte = 0x0101010101010101;
        const auto gather = [](Word low_bits) { return low_bits * 0x0102040810204080 >> 56; };
        Word loose = 0, ones = 0, wild = 0, foreign = 0;
        for (int at = 0; at < 64; at += 8) {
            Word eight;
            std::memcpy(&eight, symbols + at, 8);
            const Word is_wild = eight >> 6 & each_byte;
            const Word is_loose = (eight >> 1 & each_byte) | is_wild;
            const Word is_one = eight & each_byte & ~is_loose;
            // Three bits tell the symbols apart. Any other byte differs from the symbol they spell.
            foreign |= eight ^ ('0' * each_byte + is_one + 2 * is_loose + ('w' - '2') * is_wild);
            loose |= gather(is_loose) << at;
            ones |= gather(is_one) << at;
            wild |= gather(is_wild) << at;
        }
        fixed_[word] = ~loose;
        ones_[word] = ones;
        wild_[word] = wild;
        return foreign == 0;
    }

    // The rules of bonds.hpp, and that exactly the w positions are bound.
    bool bonds_fit() {
        // Followers count as being in both kinds of bond, since they may be in no other.
        in_implies_.assign(rows_.words(), 0);
        in_equal_.assign(rows_.words(), 0);
        bool fit = true;
        const auto enter = [&](Mask& mask, Literal literal) {
            fit = fit && !has_bit(mask.data(), variable_of(literal));
            set_bit(mask.data(), variable_of(literal));
        };
        for_each_bond(bonds_, [&](Bond bond) {
            enter(bond.is_equal ? in_equal_ : in_implies_, bond.first);
            for (const Literal other : bond.rest) {
                enter(in_implies_, other);
                if (bond.is_equal) enter(in_equal_, other);
            }
        });
        for (std::size_t word = 0; word < rows_.words(); ++word) {
            fit = fit && (in_implies_[word] | in_equal_[word]) == wild_[word];
        }
        return fit;
    }

    Rows& rows_;
    Mask fixed_, ones_, wild_, in_implies_, in_equal_;
    std::vector<std::uint32_t> bonds_;
    Literals bond_;
};

}  // namespace checker
