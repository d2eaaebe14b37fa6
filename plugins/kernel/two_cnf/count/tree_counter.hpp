// Counts one component by branching along its decomposition (see decomposition.hpp).
//
// It decides a node's element, and multiplies the counts of its children's subtrees. Those are
// cached by the states of their keys. A decision costs only its propagation and a short key,
// whatever the component's size, so this suits thin graphs.

#pragma once

#include <cassert>
#include <vector>

#include "support/count/cache.hpp"
#include "support/tuning.hpp"
#include "two_cnf/count/decomposition.hpp"
#include "two_cnf/count/effort.hpp"

namespace allsat2 {

// `Recorder` is CountRecorder or DiagramRecorder.
template <class Recorder>
class TreeCounter {
  public:
    using Value = typename Recorder::Value;

    // The cache's keys start with one label for each node, from `first_label` on.
    TreeCounter(const Base& base, const Decomposition& tree, Word first_label,
                Assignment& assignment, Recorder& recorder, Cache& cache, Effort& effort)
        : base_(base),
          tree_(tree),
          first_label_(first_label),
          assignment_(assignment),
          recorder_(recorder),
          cache_(cache),
          effort_(effort) {}

    // A recursion over the tree, on a stack of its own since the tree can be deep.
    Value count() {
        const auto root = static_cast<std::uint32_t>(tree_.elements.size() - 1);
        enter(root);
        while (true) {
            Frame& frame = frames_.back();
            const auto children = tree_.children[frame.node];
            if (frame.next_child < children.size()) {
                visit(children[frame.next_child++], frame.term);
            } else if (frame.stage == Stage::first_of_two) {
                frame.first = std::move(frame.term);
                take_second(frame);
            } else {
                Value value = leave();
                if (frames_.empty()) return value;
                recorder_.add_factor(frames_.back().term, value);
            }
        }
    }

  private:
    using Term = typename Recorder::Term;

    // Which branch of a node is under way.
    enum class Stage { only, first_of_two, second_of_two };

    struct Frame {
        std::uint32_t node;
        std::size_t trail_mark;
        std::uint64_t spent_before;
        Term term;     // of the branch under way
        Term first{};  // of the finished branch, which in a diagram is the 1-branch
        Stage stage = Stage::only;
        std::uint32_t next_child = 0;
    };

    // Adds a subtree to its parent's term if its value is at hand, and else enters it.
    void visit(std::uint32_t node, Term& term) {
        const Element element = tree_.elements[node];
        if (tree_.children[node].empty()) {
            assert(are_neighbours_decided(element));  // They are all ancestors.
            if (!assignment_.decided(element)) recorder_.add_free(term, element);
            if (assignment_.holds(Literal::of(element, true))) recorder_.add_one(term, element);
            return;
        }
        const auto use = [&](WordSpan known) {
            recorder_.add_factor(term, Recorder::from_words(known));
        };
        if (tree_.keys[node].empty() || !cache_.find(key_of(node), use)) enter(node);
    }

    bool are_neighbours_decided(Element element) const {
        for (const bool value : {false, true}) {
            for (const Literal head : base_.implications[Literal::of(element, value).code]) {
                if (head.variable() != element && !assignment_.decided(head.variable())) {
                    return false;
                }
            }
        }
        return true;
    }

    // Starts a node's first branch. It is the only one if the element is decided, or cannot be 1.
    void enter(std::uint32_t node) {
        effort_.spend(tuning::two_cnf_count::steps_of_a_tree_decision + tree_.keys[node].size() +
                      tree_.children[node].size());
        frames_.push_back({node, assignment_.mark(), effort_.spent(), recorder_.open()});
        Frame& frame = frames_.back();
        const Element element = tree_.elements[node];
        if (assignment_.decided(element)) {
            if (assignment_.holds(Literal::of(element, true))) {
                recorder_.add_one(frame.term, element);
            }
        } else if (assign(frame, !effort_.zero_first(frames_.size()))) {
            frame.stage = Stage::first_of_two;
        } else {
            [[maybe_unused]] const bool consistent = assign(frame, false);
            assert(consistent);  // In a Horn formula a 0 cannot fail.
        }
    }

    // If the second branch has a conflict, the first turns out to be the only one.
    void take_second(Frame& frame) {
        assert(frame.stage == Stage::first_of_two);
        if (assign(frame, effort_.zero_first(frames_.size()))) {
            frame.stage = Stage::second_of_two;
            frame.next_child = 0;
            frame.term = recorder_.open();
        } else {
            frame.stage = Stage::only;
            frame.term = std::move(frame.first);
        }
    }

    bool assign(const Frame& frame, bool value) {
        assignment_.undo(frame.trail_mark);
        return assignment_.assign(Literal::of(tree_.elements[frame.node], value),
                                  base_.implications, effort_.heartbeat());
    }

    // Closes the latest frame, and caches its value.
    Value leave() {
        Frame& frame = frames_.back();
        assert(frame.next_child == tree_.children[frame.node].size());
        assignment_.undo(frame.trail_mark);
        Value value =
            frame.stage == Stage::only
                ? recorder_.close(frame.term)
                : recorder_.close_choice(tree_.elements[frame.node], frame.first, frame.term);
        effort_.heartbeat().tick(Recorder::to_words(value).size() *
                                 tuning::two_cnf_count::work_per_word_of_a_count);
        if (!tree_.keys[frame.node].empty()) {
            cache_.store(key_of(frame.node), Recorder::to_words(value),
                         effort_.spent() - frame.spent_before);
        }
        frames_.pop_back();
        return value;
    }

    // The node's label, and then the state of each element of its key.
    WordSpan key_of(std::uint32_t node) {
        key_.clear();
        Word word = first_label_ + node;
        unsigned used = word_bits;
        for (const Element element : tree_.keys[node]) {
            if (used == word_bits) {
                key_.push_back(std::exchange(word, 0));
                used = 0;
            }
            word |= Word{assignment_.state(element)} << used;
            used += Assignment::state_bits;
        }
        key_.push_back(word);
        return key_;
    }

    const Base& base_;
    const Decomposition& tree_;
    const Word first_label_;
    Assignment& assignment_;
    Recorder& recorder_;
    Cache& cache_;
    Effort& effort_;
    std::vector<Frame> frames_;
    std::vector<Word> key_;
};

}  // namespace allsat2
