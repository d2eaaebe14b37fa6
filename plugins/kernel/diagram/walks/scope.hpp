// A *scope* is the set of elements that some partial models mention. The others are 0 in them all,
// which no term says.

#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "support/bits.hpp"
#include "support/column.hpp"

namespace allsat2 {

// A bitset without its empty words, since most scopes are a small part of all elements.
class Scope {
  public:
    void clear() { blocks_.clear(); }
    std::size_t bytes() const { return blocks_.capacity() * sizeof(Block); }

    void insert(Element element) {
        const Word index = element / word_bits;
        auto block = std::ranges::lower_bound(blocks_, index, {}, &Block::index);
        if (block == blocks_.end() || block->index != index) {
            block = blocks_.insert(block, {index, 0});
        }
        block->members |= bit_of(element);
    }

    void become_union(const Scope& left, const Scope& right) {
        assert(this != &left && this != &right);
        blocks_.clear();
        auto next = right.blocks_.begin();
        const auto end = right.blocks_.end();
        for (Block block : left.blocks_) {
            for (; next != end && next->index < block.index; ++next) blocks_.push_back(*next);
            if (next != end && next->index == block.index) block.members |= next++->members;
            blocks_.push_back(block);
        }
        for (; next != end; ++next) blocks_.push_back(*next);
    }

    // Visits the members that the other lacks.
    template <class Visit>
    void for_each_beyond(const Scope& other, Visit visit) const {
        auto next = other.blocks_.begin();
        const auto end = other.blocks_.end();
        for (Block block : blocks_) {
            while (next != end && next->index < block.index) ++next;
            if (next != end && next->index == block.index) block.members &= ~next->members;
            for_each_bit(block.members, block.index, visit);
        }
    }

  private:
    struct Block {
        Word index;
        Word members;
    };

    std::vector<Block> blocks_;  // by rising index
};

}  // namespace allsat2
