// Counts a whole base. It multiplies the counts of its components (see components.hpp), and picks
// for each the method that suits it: BitsetCounter, TreeCounter, or both by turns.

#pragma once

#include <optional>

#include "base/doomed_filter.hpp"
#include "count/bitset_counter.hpp"
#include "count/components.hpp"
#include "count/count_settings.hpp"
#include "count/tree_counter.hpp"

namespace allsat2 {

// `Recorder` is CountRecorder or DiagramRecorder.
template <class Recorder>
class BaseCounter {
  public:
    using Value = typename Recorder::Value;

    // The base must have no hidden elements.
    BaseCounter(const Base& base, const CountSettings& settings, Recorder& recorder, Cache& cache,
                Effort& effort)
        : base_(base),
          method_(settings.method),
          recorder_(recorder),
          cache_(cache),
          effort_(effort),
          assignment_(base.size()),
          component_(base, assignment_, effort.heartbeat()),
          bitsets_(base, recorder, cache, effort, settings.accelerated) {}

    Value count() {
        remove_doomed_filter(base_, assignment_, effort_.heartbeat());
        auto term = recorder_.open();
        while (component_.advance()) {
            if (component_.is_free_element()) {
                recorder_.add_free(term, component_.members().front());
            } else {
                recorder_.add_factor(term, count_component());
            }
        }
        return recorder_.close(term);
    }

  private:
    // Wider trees are of no use where the bitsets can serve instead.
    static constexpr unsigned most_useful_width = 32;
    // Where they cannot, any tree must do, and this only bounds the search for a good one.
    static constexpr unsigned most_width_as_last_resort = 200;
    // Enough to finish an easy component in one turn.
    static constexpr std::uint64_t least_steps_in_a_turn = 1 << 19;
    // The method that is likelier to win gets so many times the steps of the other.
    static constexpr unsigned favourites_lead = 6;

    Value count_component() {
        const std::size_t size = component_.members().size();
        if (method_ == CountMethod::tree || size > BitsetCounter<Recorder>::capacity) {
            return count_by_tree(*component_.find_decomposition(most_width_as_last_resort, true));
        }
        const bool may_be_thin = size > word_bits && component_.arcs() < size * most_useful_width;
        if (method_ == CountMethod::bitsets || !may_be_thin) return count_by_bitsets();
        const auto tree = component_.find_decomposition(most_useful_width, false);
        return tree ? count_by_turns(*tree) : count_by_bitsets();
    }

    Value count_by_bitsets() { return bitsets_.count(component_.members(), assignment_); }

    Value count_by_tree(const Decomposition& tree) {
        return TreeCounter(base_, tree, assignment_, recorder_, cache_, effort_).count();
    }

    // Neither method is always the better, so they take turns, each half as long again as the one
    // before. A turn starts from the root, but soon gets back to its place thanks to the cache.
    Value count_by_turns(const Decomposition& tree) {
        const bool tree_is_favourite = tree.promising;
        const std::uint64_t size = component_.members().size();
        // A turn of the bitsets begins by filling their table, which takes quadratic time.
        std::uint64_t steps = std::max(least_steps_in_a_turn, size * size);
        while (true) {
            if (auto value = take_turn(tree, tree_is_favourite, steps)) return *value;
            if (auto value = take_turn(tree, !tree_is_favourite, steps / favourites_lead)) {
                return *value;
            }
            steps += steps / 2;
        }
    }

    // The component's value, if so many steps were enough.
    std::optional<Value> take_turn(const Decomposition& tree, bool by_tree, std::uint64_t steps) {
        const std::size_t open_terms = recorder_.open_mark();
        const std::size_t trail_mark = assignment_.mark();
        std::optional<Value> value;
        effort_.allow(steps);
        try {
            value = by_tree ? count_by_tree(tree) : count_by_bitsets();
        } catch (const Effort::Exhausted&) {
            recorder_.abandon(open_terms);
            assignment_.undo(trail_mark);
        }
        effort_.allow(Effort::unlimited);
        return value;
    }

    const Base& base_;
    const CountMethod method_;
    Recorder& recorder_;
    Cache& cache_;
    Effort& effort_;
    Assignment assignment_;
    ComponentCursor component_;
    BitsetCounter<Recorder> bitsets_;
};

}  // namespace allsat2
