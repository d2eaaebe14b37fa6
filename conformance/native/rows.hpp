// The rows of a claim, at two bits for each position.
//
// A row is two masks: `fixed` has its 0s and 1s, and `ones` its 1s. Bits beyond the width are
// clear. A position that is not fixed is a w if a bond has it, and else a 2.

#pragma once

#include <bit>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "bonds.hpp"

namespace checker {

using Word = std::uint64_t;
using Mask = std::vector<Word>;
using RowIndex = std::uint32_t;

inline bool has_bit(const Word* mask, Variable at) { return mask[at / 64] >> at % 64 & 1; }
inline void set_bit(Word* mask, Variable at) { mask[at / 64] |= Word{1} << at % 64; }

// Calls `act` with the position of each bit of a mask's word number `word`.
template <class Action>
void for_each_bit(Word bits, std::size_t word, Action act) {
    for (; bits != 0; bits &= bits - 1) act(Variable(64 * word + std::countr_zero(bits)));
}

struct Row {
    const Word* fixed;
    const Word* ones;
    std::size_t words;

    bool has(Literal literal) const {
        const Variable at = variable_of(literal);
        return has_bit(fixed, at) && has_bit(ones, at) == is_positive(literal);
    }

    template <class Action>
    void for_each_literal(Action act) const {
        for (std::size_t word = 0; word < words; ++word) {
            for_each_bit(fixed[word], word,
                         [&](Variable at) { act(literal_of(at, has_bit(ones, at))); });
        }
    }
};

// What decides how many models a row has: the number of its positions that are free to take both
// values, then the sizes of the bodies of its `implies`, in rising order.
using Shape = std::vector<std::uint32_t>;

class Rows {
  public:
    explicit Rows(std::shared_ptr<const Numbering> columns)
        : columns_(std::move(columns)),
          words_((width() + 63) / 64),
          page_shift_(std::bit_width(words_in_page / (2 * words_ + 1))) {}

    Rows empty_copy() const { return Rows(columns_); }

    const Numbering& columns() const { return *columns_; }
    std::size_t width() const { return columns_->size(); }
    std::size_t words() const { return words_; }
    RowIndex size() const { return size_; }
    bool has_bonds() const { return !bonds_.empty(); }

    Row operator[](RowIndex index) const {
        const std::size_t in_page = index & ((RowIndex{1} << page_shift_) - 1);
        const Word* masks = pages_[index >> page_shift_].data() + in_page * 2 * words_;
        return {masks, masks + words_, words_};
    }

    Bonds bonds(RowIndex index) const {
        if (index >= bond_ends_.size()) return {};
        const std::size_t start = index == 0 ? 0 : bond_ends_[index - 1];
        return {bonds_.data() + start, bonds_.data() + bond_ends_[index]};
    }

    // The row and its bonds must be well-formed.
    void add(Row row, Bonds row_bonds = {}) {
        if (size_ == none) throw std::bad_alloc();
        if (size_ >> page_shift_ == pages_.size()) pages_.emplace_back();
        Mask& page = pages_.back();
        if (pages_.size() > 1) page.reserve(pages_.front().size());
        page.insert(page.end(), row.fixed, row.fixed + words_);
        page.insert(page.end(), row.ones, row.ones + words_);
        if (!row_bonds.empty()) {
            bond_ends_.resize(size_, bonds_.size());
            bonds_.insert(bonds_.end(), row_bonds.begin(), row_bonds.end());
            bond_ends_.push_back(bonds_.size());
        }
        ++size_;
    }

    // `other` must have the same columns.
    void extend(const Rows& other) {
        if (&other == this || other.width() != width()) throw std::invalid_argument("other rows");
        for (RowIndex at = 0; at < other.size(); ++at) add(other[at], other.bonds(at));
    }

    std::string pattern(RowIndex index) const {
        std::string symbols(width(), '2');
        (*this)[index].for_each_literal(
            [&](Literal x) { symbols[variable_of(x)] = is_positive(x) ? '1' : '0'; });
        for_each_implication(bonds(index), [&](Literal a, Literal b) {
            symbols[variable_of(a)] = symbols[variable_of(b)] = 'w';
        });
        return symbols;
    }

    void get_shape(RowIndex index, Shape& shape) const {
        shape.assign(1, static_cast<std::uint32_t>(width()));
        const Row row = (*this)[index];
        for (std::size_t word = 0; word < words_; ++word)
            shape[0] -= std::popcount(row.fixed[word]);
        for_each_bond(bonds(index), [&](Bond bond) {
            const auto size = static_cast<std::uint32_t>(bond.rest.size());
            shape[0] -= bond.is_equal ? size : 1 + size;
            if (!bond.is_equal) shape.push_back(size);
        });
        std::sort(shape.begin() + 1, shape.end());
    }

  private:
    // Rows lie in pages, since one array would need twice its size while it grows.
    static constexpr std::size_t words_in_page = 1 << 16;

    std::shared_ptr<const Numbering> columns_;
    std::size_t words_;
    int page_shift_;
    RowIndex size_ = 0;
    std::vector<Mask> pages_;
    std::vector<std::uint32_t> bonds_;
    // It goes only as far as the last row that has bonds.
    std::vector<std::size_t> bond_ends_;
};

}  // namespace checker
