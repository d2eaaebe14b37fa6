// The paper's A-I-I (§2.4), on few enough elements to keep their closures as bitsets.
// two_cnf/formula/closure_table.hpp has the definitions.
//
// It splits the row on a *pivot*: 1 first, then 0. With the doomed elements gone no branch is a
// dead end, and the whole state is the set of undecided elements. There is a *level* for each size
// of bitset. Whenever that set fits in half the words, the search moves to a narrower level.

#pragma once

#include <tuple>

#include "support/rows/partial_row.hpp"
#include "support/tuning.hpp"
#include "two_cnf/formula/closure_builder.hpp"
#include "two_cnf/rows/split_stack.hpp"

namespace allsat2 {

class BitsetSearch {
  public:
    static constexpr unsigned most_words = tuning::two_cnf_rows::most_words;
    static constexpr unsigned capacity = most_words * word_bits;

    BitsetSearch(const Base&, PartialRow&, Heartbeat&, bool wildcards, bool accelerated);

    // Completes the row in the first way. `members` are the shown elements that it lacks.
    void start(std::span<const Element> members, const Assignment&);

    // Completes it in the next way, or returns false if there is none.
    bool advance();

    void drop_all_splits() {
        for_each_level([](auto& level) { level.stack.clear(); });
    }

    // See RowSearch::cut_stack.
    template <class Test>
    void cut_stack(Test is_border, Border border) {
        bool found = false;
        for_each_level([&](auto& level) {
            if (found) return level.stack.clear();
            const auto test = [&](const auto& split) {
                const Literal second_branch = Literal::of(level.table[split.pivot].element, false);
                return is_border(second_branch, split.undecided.size() + 1);
            };
            found = cut_stack_at(level.stack, test, border);
        });
    }

  private:
    // A split whose 0-branch is still to come.
    template <unsigned Words>
    struct Split {
        Bits<Words> undecided;  // without the pivot
        unsigned pivot;
        PartialRow::Mark row_mark;
    };

    // The paper's stack is the stacks of all levels, the narrowest on top.
    template <unsigned Words>
    struct Level {
        ClosureTable<Words> table;
        Bits<Words> tied;  // must be split even when unrelated; empty with wildcards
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
    Bits<Words> take_one(unsigned pivot, const Bits<Words>& undecided);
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

    // From the widest to the narrowest.
    template <class Visit>
    void for_each_level(Visit visit) {
        std::apply([&](auto&... levels) { (visit(levels), ...); }, levels_);
    }

    const Base& base_;
    PartialRow& row_;
    Heartbeat& heartbeat_;
    const bool wildcards_;
    const bool accelerated_;
    ClosureBuilder builder_;
    std::vector<Literal> conclusions_;  // room for write_star
    std::tuple<Level<most_words>, Level<16>, Level<8>, Level<4>, Level<2>, Level<1>> levels_;
};

}  // namespace allsat2
