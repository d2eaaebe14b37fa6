#pragma once

#include "count/cache.hpp"
#include "count/decomposition.hpp"
#include "count/effort.hpp"

namespace allsat2 {

// Counts one component by branching along its decomposition. A step costs only its propagation
// and a short key, whatever the component's size. `Algebra` is Tally or DiagramBuilder.
template <class Algebra>
class TreeCounter {
  public:
    using Value = typename Algebra::Value;

    TreeCounter(const Base& base, const Decomposition& tree, Assignment& assignment,
                Algebra& algebra, Cache& cache, Effort& effort)
        : base_(base),
          tree_(tree),
          assignment_(assignment),
          algebra_(algebra),
          cache_(cache),
          effort_(effort) {}

    Value count() {
        enter(static_cast<std::uint32_t>(tree_.elements.size() - 1));
        while (true) {
            Frame& frame = frames_.back();
            if (const auto children = tree_.children[frame.node];
                frame.next_child < children.size()) {
                visit(children[frame.next_child++], frame.term);
            } else if (frame.stage == Stage::first_of_two) {
                frame.first = std::move(frame.term);
                take_second(frame);
            } else {
                Value value = leave();
                if (frames_.empty()) return value;
                algebra_.add_factor(frames_.back().term, value);
            }
        }
    }

  private:
    using Term = typename Algebra::Term;
    enum class Stage { only, first_of_two, second_of_two };

    struct Frame {
        std::uint32_t node;
        std::size_t trail_mark;
        std::uint64_t spent_before;
        Term term;
        Term first{};  // the 1-branch, except in extra threads, which only count
        Stage stage = Stage::only;
        std::uint32_t next_child = 0;
    };

    void visit(std::uint32_t node, Term& term) {
        const Element element = tree_.elements[node];
        if (tree_.children[node].empty()) {
            // All its neighbours are ancestors, and so decided.
            if (!assignment_.decided(element)) algebra_.add_free(term, element);
            if (assignment_.holds(Literal::of(element, true))) algebra_.add_one(term, element);
            return;
        }
        const auto use = [&](WordSpan known) {
            algebra_.add_factor(term, Algebra::from_words(known));
        };
        if (tree_.keys[node].empty() || !cache_.find(key_of(node), use)) enter(node);
    }

    void enter(std::uint32_t node) {
        effort_.spend(16 + tree_.keys[node].size() + tree_.children[node].size());
        frames_.push_back({node, assignment_.mark(), effort_.spent(), algebra_.open()});
        Frame& frame = frames_.back();
        const Element element = tree_.elements[node];
        if (assignment_.decided(element)) {
            if (assignment_.holds(Literal::of(element, true)))
                algebra_.add_one(frame.term, element);
        } else if (assign(frame, !effort_.zero_first(frames_.size()))) {
            frame.stage = Stage::first_of_two;
        } else {
            assign(frame, false);  // In a Horn formula a 0 cannot fail.
        }
    }

    void take_second(Frame& frame) {
        if (assign(frame, effort_.zero_first(frames_.size()))) {
            frame.stage = Stage::second_of_two;
            frame.next_child = 0;
            frame.term = algebra_.open();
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

    Value leave() {
        Frame& frame = frames_.back();
        assignment_.undo(frame.trail_mark);
        Value value = frame.stage == Stage::only ? algebra_.close(frame.term)
                                                 : algebra_.close_choice(tree_.elements[frame.node],
                                                                         frame.first, frame.term);
        effort_.heartbeat().tick(Algebra::to_words(value).size() * 16);
        if (!tree_.keys[frame.node].empty()) {
            cache_.store(key_of(frame.node), Algebra::to_words(value),
                         effort_.spent() - frame.spent_before);
        }
        frames_.pop_back();
        return value;
    }

    // The node's element, then two bits for the state of each element of its key.
    WordSpan key_of(std::uint32_t node) {
        key_.clear();
        Word word = tree_.elements[node];
        unsigned used = 32;
        for (const Element element : tree_.keys[node]) {
            if (used == word_bits) {
                key_.push_back(std::exchange(word, 0));
                used = 0;
            }
            word |= Word{assignment_.state(element)} << used;
            used += 2;
        }
        key_.push_back(word);
        return key_;
    }

    const Base& base_;
    const Decomposition& tree_;
    Assignment& assignment_;
    Algebra& algebra_;
    Cache& cache_;
    Effort& effort_;
    std::vector<Frame> frames_;
    std::vector<Word> key_;
};

}  // namespace allsat2
