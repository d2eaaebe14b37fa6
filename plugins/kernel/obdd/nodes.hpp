// The store of an ordered binary decision diagram (Bryant, 1986), and the loop behind its
// operations.
//
// A *node* asks for the variable at its *level*, and has an edge for each answer, to a deeper
// level. No two nodes are alike. An *edge* may be negated, and stands for a function. The same
// nodes also make up *families* of sets (Minato, 1993), in which a skipped variable is false and
// not free.

#pragma once

#include <cassert>
#include <vector>

#include "support/bits.hpp"
#include "support/hash.hpp"
#include "support/heartbeat.hpp"
#include "support/literal.hpp"
#include "support/tuning.hpp"

namespace allsat2 {

using Level = std::uint32_t;
// Twice a node's number, plus 1 if it is negated. Only then is a function true where all is false.
using Edge = std::uint32_t;

// Node 0 is the end. As families, these two have no set, and just the empty set.
inline constexpr Edge never = 0, always = 1;
inline constexpr Edge negated(Edge edge) { return edge ^ 1; }

class Nodes {
  public:
    // A node beyond `most` throws OverBudget.
    Nodes(std::size_t most, Heartbeat&);

    std::size_t size() const { return nodes_.size(); }
    // `none` at the end.
    Level level(Edge edge) const { return nodes_[edge / 2].level; }
    Edge child(Edge edge, bool value) const { return nodes_[edge / 2].children[value] ^ edge % 2; }

    Edge function(Level level, Edge low, Edge high) {
        if (low == high) return low;
        const Edge sign = low % 2;
        return node(level, low ^ sign, high ^ sign) ^ sign;
    }
    Edge family(Level level, Edge low, Edge high) {
        return high == never ? low : node(level, low, high);
    }

    // Drops the nodes that no root reaches. The others stay in order, each after its children.
    void keep_only(std::span<Edge* const> roots);

    // What an operation makes of its operands, if it cannot answer at once.
    struct Split {
        Level level;
        Edge low[2], high[2];
        Edge then = none;  // If set, the operation is applied again, to high's result and this.
    };

    // A rule has an `id`; `shortcut(left, right)`, which gives the result or `none`, and may change
    // the operands for equivalent ones; `split(left, right)`; and `join(level, low, high)`, which
    // may apply another rule. There is no recursion, as there may be very many levels.
    template <class Rule>
    Edge apply(Rule rule, Edge left, Edge right) {
        const Unwinding unwinding{calls_, calls_.size()};
        while (true) {
            Edge result = rule.shortcut(left, right);
            if (result == none) result = recall(Rule::id, left, right);
            if (result == none) {
                heartbeat_.tick(tuning::obdd::work_of_a_split);
                const Split split = rule.split(left, right);
                calls_.push_back({{left, right}, split, none});
                left = split.low[0], right = split.low[1];
                continue;
            }
            for (;; calls_.pop_back()) {
                if (calls_.size() == unwinding.depth) return result;
                Call& call = calls_.back();
                if (call.low == none) {
                    call.low = result;
                    left = call.split.high[0], right = call.split.high[1];
                    break;
                }
                if (call.split.then != none) {
                    left = result, right = std::exchange(call.split.then, none);
                    break;
                }
                const auto [own_left, own_right] = call.operands;
                result = rule.join(call.split.level, call.low, result);
                memo_of(Rule::id, own_left, own_right) = {Rule::id, own_left, own_right, result};
            }
        }
    }

    Heartbeat& heartbeat() const { return heartbeat_; }

  private:
    struct Node {
        Level level;
        Edge children[2];
    };
    struct Slot {
        std::uint32_t hash =
            0;  // It spares looking at most nodes, and at all when the table grows.
        std::uint32_t node = 0;  // 0 if it is empty
    };
    struct Memo {
        std::uint32_t rule = none;
        Edge left = 0, right = 0, result = 0;
    };
    struct Call {
        Edge operands[2];
        Split split;
        Edge low;
    };
    // The heartbeat may end an operation at any point.
    struct Unwinding {
        std::vector<Call>& calls;
        std::size_t depth;
        ~Unwinding() { calls.resize(depth); }
    };

    static std::uint32_t hash_of(std::uint32_t first, Edge left, Edge right) {
        const Word mixed = ((Word{left} << (word_bits / 2)) + right) * golden_multiplier;
        return ((mixed ^ (mixed >> (word_bits / 2)) ^ first) * golden_multiplier) >>
               (word_bits / 2);
    }
    Memo& memo_of(std::uint32_t rule, Edge left, Edge right) {
        return memos_[hash_of(rule, left, right) & (memos_.size() - 1)];
    }
    Edge recall(std::uint32_t rule, Edge left, Edge right) {
        const Memo& memo = memo_of(rule, left, right);
        return memo.rule == rule && memo.left == left && memo.right == right ? memo.result : none;
    }

    Edge node(Level, Edge low, Edge high);
    void enter(Slot);
    void grow();

    const std::size_t most_;
    Heartbeat& heartbeat_;
    std::vector<Node> nodes_;
    std::vector<Slot> slots_;
    std::vector<Memo> memos_;  // A newer one takes the place of an older.
    std::vector<Call> calls_;
};

}  // namespace allsat2
