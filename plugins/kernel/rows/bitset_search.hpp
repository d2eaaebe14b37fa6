#pragma once

#include <tuple>

#include "base/closure_builder.hpp"
#include "base/narrowing.hpp"
#include "rows/partial_row.hpp"

namespace allsat2 {

// A-I-I (§2.4) on few enough elements to keep their closures as bitsets. No branch is a dead end,
// and the state is just the set of undecided elements. Whenever that set fits in half the words,
// the search moves to a narrower table.
class BitsetSearch {
  public:
    static constexpr unsigned max_words = 32;
    static constexpr unsigned capacity = max_words * word_bits;

    BitsetSearch(const Base&, PartialRow&, Heartbeat&, bool wildcards, bool accelerated);

    // Completes the row in the first way. `members` are the shown elements that it lacks.
    void start(std::span<const Element> members, const Assignment&);

    // Completes it in the next way, or returns false if there is none.
    bool advance();

    // See Search::cut_stack. With `cutting` already true, it drops all splits.
    template <class Test>
    void cut_stack(Test is_border, bool keep_border, bool cutting) {
        const auto cut = [&](auto& level) {
            std::size_t kept = 0;
            for (; !cutting && kept < level.stack.size(); kept += !cutting || keep_border) {
                const auto& split = level.stack[kept];
                cutting = is_border(Literal::of(level.table[split.pivot].element, false),
                                    split.undecided.size() + 1);
            }
            level.stack.resize(kept);
        };
        std::apply([&](auto&... levels) { (cut(levels), ...); }, levels_);
    }

  private:
    // A split whose 0-branch is still to come.
    template <unsigned Words>
    struct Split {
        Bits<Words> undecided;
        unsigned pivot;
        PartialRow::Mark row_mark;
    };

    // The paper's stack is the stacks of all levels, the narrowest on top.
    template <unsigned Words>
    struct Level {
        ClosureTable<Words> table;
        Bits<Words> tied;
        std::vector<Split<Words>> stack;
    };

    template <unsigned Words>
    void start_at(std::span<const Element> members, const Assignment&);
    template <unsigned Words>
    bool advance_at();
    template <unsigned Words>
    void descend(Bits<Words> undecided);
    template <unsigned Words>
    Bits<Words> take_zero(unsigned pivot, const Bits<Words>& undecided);
    template <unsigned Words>
    bool write_star(const Bits<Words>& component, unsigned centre);
    template <unsigned From, unsigned To>
    void narrow(const Bits<From>& undecided, unsigned size);
    template <unsigned Words>
    void write(const Bits<Words>& places, bool value);
    template <unsigned Words>
    Bits<Words> write_dont_cares(const Bits<Words>& undecided);

    template <unsigned Words>
    Level<Words>& level() {
        return std::get<Level<Words>>(levels_);
    }

    const Base& base_;
    PartialRow& row_;
    Heartbeat& heartbeat_;
    const bool wildcards_;
    const bool accelerated_;
    ClosureBuilder builder_;
    std::tuple<Level<max_words>, Level<16>, Level<8>, Level<4>, Level<2>, Level<1>> levels_;
};

}  // namespace allsat2
