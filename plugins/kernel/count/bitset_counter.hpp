#pragma once

#include <tuple>

#include "base/closure_builder.hpp"
#include "base/narrowing.hpp"
#include "count/cache.hpp"
#include "count/effort.hpp"
#include "count/small_cover.hpp"

namespace allsat2 {

// The element whose two closures have the largest product of sizes.
template <unsigned Words>
unsigned counting_pivot(const ClosureTable<Words>& table, const Bits<Words>& component) {
    std::uint64_t best = 0;
    component.for_each([&](unsigned place) {
        const unsigned above = (table[place].above & component).size();
        const unsigned related = (table[place].related & component).size();
        const std::uint64_t score = (1 + above) * (1 + related - above);
        best = std::max(best, score << 32 | ~place);
    });
    return ~static_cast<std::uint32_t>(best);
}

template <unsigned Words>
ALLSAT2_ACCELERATED unsigned counting_pivot_accelerated(const ClosureTable<Words>& table,
                                                        const Bits<Words>& component) {
    return counting_pivot(table, component);
}

// Counts one component with the search of BitsetSearch, split into components at every node and
// cached by their sets of undecided elements. `Algebra` is Tally or DiagramBuilder.
template <class Algebra>
class BitsetCounter {
  public:
    using Value = typename Algebra::Value;
    static constexpr unsigned max_words = 128;
    static constexpr unsigned capacity = max_words * word_bits;

    BitsetCounter(const Base& base, Algebra& algebra, Cache& cache, Effort& effort,
                  bool accelerated)
        : algebra_(algebra),
          cache_(cache),
          effort_(effort),
          accelerated_(accelerated),
          builder_(base) {}

    // `members` are a component of the undecided elements, in rising order.
    Value count(std::span<const Element> members, const Assignment& assignment) {
        members_ = members;
        return start<max_words>(assignment);
    }

  private:
    using Term = typename Algebra::Term;

    template <unsigned Words>
    struct Frame {
        Bits<Words> component;
        Bits<Words> unvisited;  // of the branch under way
        unsigned pivot;         // `none` in the frame at the bottom, which has one branch
        std::uint64_t spent_before;
        Term term;
        Term first{};  // the 1-branch, except in extra threads, which only count
        bool in_last_branch = false;
    };

    // In these tables, an `element` is a place in members_.
    template <unsigned Words>
    struct Level {
        ClosureTable<Words> table;
        std::vector<Frame<Words>> frames;
    };

    static constexpr unsigned narrower(unsigned words) { return words > 8 ? words / 4 : words / 2; }

    template <unsigned Words>
    Value start(const Assignment& assignment) {
        if constexpr (Words > 1) {
            if (members_.size() <= Bits<narrower(Words)>::capacity)
                return start<narrower(Words)>(assignment);
        }
        auto& table = std::get<Level<Words>>(levels_).table;
        const Bits<Words> doomed = builder_.build(table, members_, assignment, effort_.heartbeat());
        for (unsigned place = 0; place < table.size(); ++place) table[place].element = place;
        return run(Bits<Words>::first_few(table.size()) - doomed, false);
    }

    // Calls itself only for a narrower width, so the depth of recursion is bounded.
    template <unsigned Words>
    Value run(const Bits<Words>& undecided, bool is_new_component) {
        auto& [table, frames] = std::get<Level<Words>>(levels_);
        frames.clear();
        if (is_new_component) {
            enter(undecided, table.size());
        } else {
            frames.push_back({{}, {}, none, 0, algebra_.open(), {}, true});
            set_free_aside(frames.back(), undecided);
        }
        while (true) {
            Frame<Words>& frame = frames.back();
            if (!frame.unvisited.empty()) {
                const Bits<Words> component = component_of_first(table, frame.unvisited);
                frame.unvisited = frame.unvisited - component;
                visit(component, frame.term);
            } else if (!frame.in_last_branch) {
                frame.in_last_branch = true;
                frame.first = std::exchange(frame.term, algebra_.open());
                const Closure<Words>& pivot = table[frame.pivot];
                set_free_aside(frame, frame.component - (effort_.zero_first(frames.size())
                                                             ? pivot.decided_by_one()
                                                             : pivot.above));
            } else {
                Value value = leave<Words>();
                if (frames.empty()) return value;
                algebra_.add_factor(frames.back().term, value);
            }
        }
    }

    template <unsigned Words>
    void visit(const Bits<Words>& component, Term& term) {
        if constexpr (!Algebra::needs_elements && Words == 1) {
            const auto& table = std::get<Level<1>>(levels_).table;
            const Word models = accelerated_ ? count_if_covered_accelerated(table, component)
                                             : count_if_covered(table, component);
            if (models != 0) return algebra_.add_factor(term, models);
        }
        const auto use = [&](WordSpan known) {
            algebra_.add_factor(term, Algebra::from_words(known));
        };
        if (cache_.find(key_of(component), use)) return;
        const unsigned size = component.size();
        if constexpr (Words > 1) {
            if (size <= Bits<narrower(Words)>::capacity) {
                return algebra_.add_factor(term, narrow<Words, narrower(Words)>(component, size));
            }
        }
        enter(component, size);
    }

    template <unsigned From, unsigned To>
    Value narrow(const Bits<From>& component, unsigned size) {
        if constexpr (To > 1) {
            if (size <= Bits<narrower(To)>::capacity)
                return narrow<From, narrower(To)>(component, size);
        }
        Narrowing<From, To>(component, accelerated_)
            .copy(std::get<Level<From>>(levels_).table, std::get<Level<To>>(levels_).table);
        return run(Bits<To>::first_few(size), true);
    }

    template <unsigned Words>
    void enter(const Bits<Words>& component, std::size_t size) {
        auto& [table, frames] = std::get<Level<Words>>(levels_);
        effort_.spend(24 + size * (1 + Words));
        const unsigned pivot = accelerated_ ? counting_pivot_accelerated(table, component)
                                            : counting_pivot(table, component);
        frames.push_back({component, {}, pivot, effort_.spent(), algebra_.open()});
        if constexpr (Algebra::needs_elements) {
            (component & table[pivot].below).for_each([&](unsigned place) {
                algebra_.add_one(frames.back().term, members_[table[place].element]);
            });
        }
        const bool zero_first = effort_.zero_first(frames.size());
        set_free_aside(frames.back(), component - (zero_first ? table[pivot].above
                                                              : table[pivot].decided_by_one()));
    }

    template <unsigned Words>
    void set_free_aside(Frame<Words>& frame, Bits<Words> undecided) {
        const auto& table = std::get<Level<Words>>(levels_).table;
        if (frame.pivot != none) undecided.erase(frame.pivot);
        frame.unvisited = undecided & related_to_any(table, undecided);
        (undecided - frame.unvisited).for_each([&](unsigned place) {
            algebra_.add_free(frame.term, members_[table[place].element]);
        });
    }

    template <unsigned Words>
    Value leave() {
        auto& [table, frames] = std::get<Level<Words>>(levels_);
        Frame<Words>& frame = frames.back();
        Value value = frame.pivot == none
                          ? algebra_.close(frame.term)
                          : algebra_.close_choice(members_[table[frame.pivot].element], frame.first,
                                                  frame.term);
        if (frame.pivot != none) {
            cache_.store(key_of(frame.component), Algebra::to_words(value),
                         effort_.spent() - frame.spent_before);
        }
        frames.pop_back();
        return value;
    }

    // The same at every width: the stretch of the set over members_ that is not zero, after a word
    // that says which component and which stretch. Bit 31 keeps it apart from TreeCounter's keys.
    template <unsigned Words>
    WordSpan key_of(const Bits<Words>& component) {
        const auto& table = std::get<Level<Words>>(levels_).table;
        const unsigned first_word = table[component.first()].element / word_bits;
        const unsigned words = table[component.last()].element / word_bits - first_word + 1;
        key_[0] = Word{first_word} << 32 | Word{1} << 31 | members_.front();
        std::fill_n(key_.begin() + 1, words, 0);
        component.for_each([&](unsigned place) {
            const unsigned member = table[place].element;
            key_[1 + member / word_bits - first_word] |= Word{1} << member % word_bits;
        });
        return {key_.data(), 1 + words};
    }

    Algebra& algebra_;
    Cache& cache_;
    Effort& effort_;
    const bool accelerated_;
    ClosureBuilder builder_;
    std::span<const Element> members_;
    std::array<Word, 1 + max_words> key_;
    std::tuple<Level<1>, Level<2>, Level<4>, Level<8>, Level<32>, Level<max_words>> levels_;
};

}  // namespace allsat2
