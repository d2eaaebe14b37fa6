// Counts one component by a search on bitsets; base/closure_table.hpp has the definitions.
//
// It splits on a *pivot*, and adds the counts of the two branches. In each branch the undecided
// elements fall into smaller components, whose counts it multiplies and caches. There is a *level*
// for each size of bitset, and a component moves to the narrowest that has room for it. This suits
// dense graphs and posets.

#pragma once

#include <tuple>

#include "base/closure_builder.hpp"
#include "base/narrowing.hpp"
#include "count/cache.hpp"
#include "count/effort.hpp"
#include "count/small_cover.hpp"

namespace allsat2 {

// The element with the largest product of how many its 0 decides and how many its 1 decides.
template <unsigned Words>
unsigned counting_pivot(const ClosureTable<Words>& table, const Bits<Words>& component) {
    // The score goes in the high half of a word, and the place, inverted, in the low half. One
    // maximum then finds the first of the best places, without a jump that could be mispredicted.
    Word best = 0;
    component.for_each([&](unsigned place) {
        const unsigned above = (table[place].above & component).size();
        const unsigned related = (table[place].related & component).size();
        const Word score = (1 + above) * (1 + related - above);
        best = std::max(best, (score << (word_bits / 2)) | ~place);
    });
    return ~static_cast<std::uint32_t>(best);
}

template <unsigned Words>
ALLSAT2_ACCELERATED unsigned counting_pivot_accelerated(const ClosureTable<Words>& table,
                                                        const Bits<Words>& component) {
    return counting_pivot(table, component);
}

// `Recorder` is CountRecorder or DiagramRecorder.
template <class Recorder>
class BitsetCounter {
  public:
    using Value = typename Recorder::Value;
    static constexpr unsigned most_words = most_closure_words;
    static constexpr unsigned capacity = most_words * word_bits;

    BitsetCounter(const Base& base, Recorder& recorder, Cache& cache, Effort& effort,
                  bool accelerated)
        : recorder_(recorder),
          cache_(cache),
          effort_(effort),
          accelerated_(accelerated),
          builder_(base) {}

    // `members` are a component of the undecided elements, in rising order.
    Value count(std::span<const Element> members, const Assignment& assignment) {
        members_ = members;
        return start<most_words>(assignment);
    }

  private:
    using Term = typename Recorder::Term;

    // What a decision costs beside its scans of the component.
    static constexpr std::uint64_t steps_of_a_decision = 24;

    // A component that is being counted. The frame at the very bottom holds all undecided members,
    // which need not be connected. It has no pivot, and only one branch.
    template <unsigned Words>
    struct Frame {
        Bits<Words> component;
        Bits<Words> unvisited;  // the smaller components of this branch that are still to count
        unsigned pivot;
        std::uint64_t spent_before;
        Term term;     // of the branch under way
        Term first{};  // of the finished branch, which in a diagram is the 1-branch
        bool in_last_branch = false;
    };

    // In these tables, an `element` is a place in members_.
    template <unsigned Words>
    struct Level {
        ClosureTable<Words> table;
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
        auto& [table, frames] = level<Words>();
        const Bits<Words> doomed = builder_.build(table, members_, assignment, effort_.heartbeat());
        for (unsigned place = 0; place < table.size(); ++place) table[place].element = place;
        frames.clear();
        frames.push_back({{}, {}, none, 0, recorder_.open()});
        frames.back().in_last_branch = true;
        start_branch(frames.back(), Bits<Words>::first_few(table.size()) - doomed);
        return run<Words>();
    }

    // Works off the frames of one level, and returns the value of its lowest. It is called again
    // only for a narrower level, so the depth of recursion is bounded.
    template <unsigned Words>
    Value run() {
        auto& [table, frames] = level<Words>();
        while (true) {
            Frame<Words>& frame = frames.back();
            if (!frame.unvisited.empty()) {
                const Bits<Words> component = component_of_first(table, frame.unvisited);
                frame.unvisited = frame.unvisited - component;
                visit(component, frame.term);
            } else if (!frame.in_last_branch) {
                frame.in_last_branch = true;
                frame.first = std::exchange(frame.term, recorder_.open());
                const bool second_value = effort_.zero_first(frames.size());
                start_branch(frame, undecided_after(frame, second_value));
            } else {
                Value value = leave<Words>();
                if (frames.empty()) return value;
                recorder_.add_factor(frames.back().term, value);
            }
        }
    }

    // Adds a component to its branch's term if its value is at hand, and else enters it.
    template <unsigned Words>
    void visit(const Bits<Words>& component, Term& term) {
        if constexpr (!Recorder::needs_elements && Words == 1) {
            const auto& table = level<1>().table;
            const Word models = accelerated_ ? count_if_covered_accelerated(table, component)
                                             : count_if_covered(table, component);
            if (models != 0) return recorder_.add_factor(term, models);
        }
        const auto use = [&](WordSpan known) {
            recorder_.add_factor(term, Recorder::from_words(known));
        };
        if (cache_.find(key_of(component), use)) return;
        const unsigned size = component.size();
        if constexpr (Words > 1) {
            if (size <= Bits<narrower(Words)>::capacity) {
                return recorder_.add_factor(term, narrow<Words, narrower(Words)>(component, size));
            }
        }
        enter(component, size);
    }

    // Counts a component at the narrowest level that has room for it.
    template <unsigned From, unsigned To>
    Value narrow(const Bits<From>& component, unsigned size) {
        if constexpr (To > 1) {
            if (size <= Bits<narrower(To)>::capacity) {
                return narrow<From, narrower(To)>(component, size);
            }
        }
        Narrowing(component.words, accelerated_)
            .narrow_table(level<From>().table, level<To>().table);
        level<To>().frames.clear();
        enter(Bits<To>::first_few(size), size);
        return run<To>();
    }

    // Chooses a component's pivot, and starts its first branch.
    template <unsigned Words>
    void enter(const Bits<Words>& component, std::size_t size) {
        auto& [table, frames] = level<Words>();
        effort_.spend(steps_of_a_decision + size * (1 + Words));
        const unsigned pivot = accelerated_ ? counting_pivot_accelerated(table, component)
                                            : counting_pivot(table, component);
        frames.push_back({component, {}, pivot, effort_.spent(), recorder_.open()});
        if constexpr (Recorder::needs_elements) {
            // A diagram is built by thread 0, so this is the 1-branch.
            (component & table[pivot].below).for_each([&](unsigned place) {
                recorder_.add_one(frames.back().term, members_[table[place].element]);
            });
        }
        const bool first_value = !effort_.zero_first(frames.size());
        start_branch(frames.back(), undecided_after(frames.back(), first_value));
    }

    // What is left of a frame's component when its pivot has this value.
    template <unsigned Words>
    Bits<Words> undecided_after(const Frame<Words>& frame, bool value) {
        const Closure<Words>& pivot = level<Words>().table[frame.pivot];
        Bits<Words> undecided = frame.component - (value ? pivot.decided_by_one() : pivot.above);
        undecided.erase(frame.pivot);
        return undecided;
    }

    // Elements that are related to no other are free. The rest are left to visit.
    template <unsigned Words>
    void start_branch(Frame<Words>& frame, const Bits<Words>& undecided) {
        const auto& table = level<Words>().table;
        frame.unvisited = undecided & related_to_any(table, undecided);
        (undecided - frame.unvisited).for_each([&](unsigned place) {
            recorder_.add_free(frame.term, members_[table[place].element]);
        });
    }

    // Closes the latest frame, and caches its value.
    template <unsigned Words>
    Value leave() {
        auto& [table, frames] = level<Words>();
        Frame<Words>& frame = frames.back();
        Value value = frame.pivot == none
                          ? recorder_.close(frame.term)
                          : recorder_.close_choice(members_[table[frame.pivot].element],
                                                   frame.first, frame.term);
        if (frame.pivot != none) {
            cache_.store(key_of(frame.component), Recorder::to_words(value),
                         effort_.spent() - frame.spent_before);
        }
        frames.pop_back();
        return value;
    }

    // A component's key must be the same at every level. So it is a bitset over members_, without
    // the words of zeros at both ends. One word before it has the number of words left out in
    // front, and the first of members_, which tells this count from others in the same cache.
    template <unsigned Words>
    WordSpan key_of(const Bits<Words>& component) {
        const auto& table = level<Words>().table;
        const unsigned first_word = table[component.first()].element / word_bits;
        const unsigned words = table[component.last()].element / word_bits - first_word + 1;
        constexpr Word not_a_tree_key = Word{1} << 31;  // TreeCounter has an element in this half.
        key_[0] = (Word{first_word} << (word_bits / 2)) | not_a_tree_key | members_.front();
        std::fill_n(key_.begin() + 1, words, 0);
        component.for_each([&](unsigned place) {
            const unsigned member = table[place].element;
            key_[1 + member / word_bits - first_word] |= bit_of(member);
        });
        return {key_.data(), 1 + words};
    }

    template <unsigned Words>
    Level<Words>& level() {
        return std::get<Level<Words>>(levels_);
    }

    Recorder& recorder_;
    Cache& cache_;
    Effort& effort_;
    const bool accelerated_;
    ClosureBuilder builder_;
    std::span<const Element> members_;
    std::array<Word, 1 + most_words> key_;
    std::tuple<Level<1>, Level<2>, Level<4>, Level<8>, Level<32>, Level<most_words>> levels_;
};

}  // namespace allsat2
