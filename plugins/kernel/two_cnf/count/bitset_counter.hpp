// Counts one component by a search on bitsets; two_cnf/formula/closure_table.hpp has the
// definitions.
//
// It splits on a *pivot*, and adds the counts of the two branches. In each branch the undecided
// elements fall into smaller components, whose counts it multiplies and caches. There is a *level*
// for each size of bitset, and a component moves to the narrowest that has room for it.
//
// The pivot is either *dynamic*, the element that decides most, or the component's last element in
// an elimination order. The first suits dense graphs and flat posets. With the second the same
// components come up again and again, which suits graphs of middling width and deep posets.

#pragma once

#include <cassert>
#include <tuple>

#include "support/tuning.hpp"
#include "two_cnf/count/word_counter.hpp"
#include "two_cnf/formula/closure_builder.hpp"

namespace allsat2 {

// `Recorder` is CountRecorder or DiagramRecorder.
template <class Recorder>
class BitsetCounter {
  public:
    using Value = typename Recorder::Value;
    static constexpr unsigned most_words = tuning::two_cnf_count::most_words;
    static constexpr unsigned capacity = most_words * word_bits;

    BitsetCounter(ClosureBuilder& builder, Recorder& recorder, Cache& cache, Effort& effort,
                  bool accelerated)
        : builder_(builder),
          recorder_(recorder),
          cache_(cache),
          effort_(effort),
          accelerated_(accelerated),
          levels_(accelerated, accelerated, accelerated, accelerated, accelerated, accelerated) {}

    // The *members* are a component of the undecided elements. If `ordered`, they come in an
    // elimination order. The cache's keys start with labels from `first_label` on.
    Value count(std::span<const Element> members, bool ordered, Word first_label,
                const Assignment& assignment) {
        assert(!members.empty() && members.size() <= capacity);
        members_ = members;
        ordered_ = ordered;
        key_.use_labels_from(first_label);
        std::apply([](auto&... each) { (each.frames.clear(), ...); }, levels_);
        return start<most_words>(assignment);
    }

    // After a count was cut short: where it stood, from the top down.
    std::vector<OpenDecision> open_decisions() const {
        std::vector<OpenDecision> open;
        const auto add_level = [&](const auto& level) {
            for (const auto& frame : level.frames) {
                if (frame.pivot == none) continue;
                const auto size_after = [&](bool value) {
                    return undecided_after(level.table, frame.component, frame.pivot, value).size();
                };
                open.push_back({size_after(true), size_after(false), frame.in_last_branch});
            }
        };
        std::apply([&](const auto&... each) { (add_level(each), ...); }, levels_);
        return open;
    }

  private:
    using Term = typename Recorder::Term;

    // A component that is being counted. The frame at the very bottom holds all undecided members,
    // which need not be connected. It has no pivot, and only one branch.
    template <unsigned Words>
    struct Frame {
        Bits<Words> component;
        Unvisited<Words> unvisited;  // what is still to count of the branch under way
        unsigned pivot;
        std::uint64_t spent_before;
        Term term;     // of the branch under way
        Term first{};  // of the finished branch, which in a diagram is the 1-branch
        bool in_last_branch = false;
    };

    template <unsigned Words>
    struct Level {
        explicit Level(bool accelerated) : origin({}, accelerated) {}

        ClosureTable<Words> table;
        Narrowing origin;  // from the widest table to this one
        std::vector<Frame<Words>> frames;
    };

    // The levels have 128, 32, 8, 4, 2 and 1 words.
    static constexpr unsigned narrower(unsigned words) { return words > 8 ? words / 4 : words / 2; }

    // Starts at the narrowest level that has room for the members.
    template <unsigned Words>
    Value start(const Assignment& assignment) {
        if constexpr (Words > 1) {
            if (members_.size() <= Bits<narrower(Words)>::capacity) {
                return start<narrower(Words)>(assignment);
            }
        }
        auto& [table, origin, frames] = level<Words>();
        const Bits<Words> doomed = builder_.build(table, members_, assignment, effort_.heartbeat());
        const auto all = Bits<Words>::first_few(table.size());
        origin.keep(all.words, 0);
        frames.push_back({{}, {all - doomed, all - doomed}, none, 0, recorder_.open()});
        frames.back().in_last_branch = true;
        return run<Words>();
    }

    // Works off the frames of one level, and returns the value of its lowest. It is called again
    // only for a narrower level, so the depth of recursion is bounded.
    template <unsigned Words>
    Value run() {
        auto& [table, origin, frames] = level<Words>();
        while (true) {
            Frame<Words>& frame = frames.back();
            if (!frame.unvisited.elements.empty()) {
                Bits<Words> component;
                const unsigned size = accelerated_
                                          ? frame.unvisited.take_accelerated(table, component)
                                          : frame.unvisited.take(table, component);
                visit(component, size, frame.term);
            } else if (!frame.in_last_branch) {
                frame.in_last_branch = true;
                frame.first = std::exchange(frame.term, recorder_.open());
                start_branch(frame, effort_.zero_first(frames.size()));
            } else {
                Value value = leave<Words>();
                if (frames.empty()) return value;
                recorder_.add_factor(frames.back().term, value);
            }
        }
    }

    // Adds a component to its branch's term if its value is at hand, and else enters it.
    template <unsigned Words>
    void visit(const Bits<Words>& component, unsigned size, Term& term) {
        assert(size > 0 && size == component.size());
        auto& [table, origin, frames] = level<Words>();
        effort_.heartbeat().tick(Words);
        if (size == 1) return recorder_.add_free(term, table[component.first()].element);
        if constexpr (!Recorder::needs_elements) {
            // Two related elements exclude one of their four assignments.
            if (size == 2) return recorder_.add_factor(term, 3);
        }
        const auto use = [&](WordSpan known) {
            recorder_.add_factor(term, Recorder::from_words(known));
        };
        if (cache_.find(key_.of(component, origin), use)) return;
        if constexpr (Words > 1) {
            if (size <= Bits<narrower(Words)>::capacity) {
                return recorder_.add_factor(term, narrow<Words, narrower(Words)>(component, size));
            }
        }
        if constexpr (Words == 1 && !Recorder::needs_elements) {
            recorder_.add_factor(term, count_in_a_word(component));
        } else {
            enter(component, size);
        }
    }

    // Counts the component of the latest key, at the narrowest level that has room for it.
    template <unsigned From, unsigned To>
    Value narrow(const Bits<From>& component, unsigned size) {
        if constexpr (To > 1) {
            if (size <= Bits<narrower(To)>::capacity) {
                return narrow<From, narrower(To)>(component, size);
            }
        }
        auto& [table, origin, frames] = level<To>();
        assert(frames.empty());
        Narrowing(component.words, accelerated_).narrow_table(level<From>().table, table);
        key_.narrow_to_latest(origin);
        if constexpr (To == 1 && !Recorder::needs_elements) {
            return count_in_a_word(Bits<1>::first_few(size));
        } else {
            enter(Bits<To>::first_few(size), size);
            return run<To>();
        }
    }

    Word count_in_a_word(Bits<1> component) {
        return WordCounter(level<1>().table, level<1>().origin, ordered_, key_, cache_, effort_)
            .count(component, accelerated_);
    }

    // Chooses a component's pivot, and starts its first branch.
    template <unsigned Words>
    void enter(const Bits<Words>& component, unsigned size) {
        auto& [table, origin, frames] = level<Words>();
        const bool by_order = ordered_ && size > tuning::two_cnf_count::most_without_order;
        const std::uint64_t steps_of_the_pivot =
            by_order ? 0 : size * Words / tuning::two_cnf_count::words_in_a_step_of_a_pivot;
        effort_.spend(steps_of_a_decision(size, Words) + steps_of_the_pivot);
        const unsigned pivot = by_order       ? component.last()
                               : accelerated_ ? dynamic_pivot_accelerated(table, component)
                                              : dynamic_pivot(table, component);
        assert(component.contains(pivot));
        frames.push_back({component, {}, pivot, effort_.spent(), recorder_.open()});
        if constexpr (Recorder::needs_elements) {
            assert(!effort_.zero_first(frames.size()));  // A diagram is built by thread 0.
            (component & table[pivot].below).for_each([&](unsigned place) {
                recorder_.add_one(frames.back().term, table[place].element);
            });
        }
        start_branch(frames.back(), !effort_.zero_first(frames.size()));
    }

    template <unsigned Words>
    void start_branch(Frame<Words>& frame, bool value) {
        const auto& table = level<Words>().table;
        if (accelerated_) {
            frame.unvisited.start_accelerated(table, frame.component, frame.pivot, value);
        } else {
            frame.unvisited.start(table, frame.component, frame.pivot, value);
        }
    }

    // Closes the latest frame, and caches its value.
    template <unsigned Words>
    Value leave() {
        auto& [table, origin, frames] = level<Words>();
        Frame<Words>& frame = frames.back();
        assert(frame.in_last_branch && frame.unvisited.elements.empty());
        Value value = frame.pivot == none ? recorder_.close(frame.term)
                                          : recorder_.close_choice(table[frame.pivot].element,
                                                                   frame.first, frame.term);
        if (frame.pivot != none) {
            cache_.store(key_.of(frame.component, origin), Recorder::to_words(value),
                         effort_.spent() - frame.spent_before);
        }
        frames.pop_back();
        return value;
    }

    template <unsigned Words>
    Level<Words>& level() {
        return std::get<Level<Words>>(levels_);
    }

    ClosureBuilder& builder_;
    Recorder& recorder_;
    Cache& cache_;
    Effort& effort_;
    const bool accelerated_;
    std::span<const Element> members_;
    bool ordered_ = false;
    ComponentKey key_;
    std::tuple<Level<most_words>, Level<32>, Level<8>, Level<4>, Level<2>, Level<1>> levels_;
};

}  // namespace allsat2
