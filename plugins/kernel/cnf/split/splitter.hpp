// Splits the components of a remainder (see cnf/formula/remainder.hpp).
//
// A *component* is a set of undecided variables that live clauses connect, with those clauses. Its
// *key* is a few words that say which they are. All that a splitter says about a component depends
// on its key alone, and so can be cached.

#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "cnf/formula/remainder.hpp"
#include "cnf/formula/two_cnf_part.hpp"
#include "support/bits.hpp"

namespace allsat2 {

// What one value of a pivot makes of a component.
struct Outcome {
    struct Component {
        std::uint32_t key_start;
        std::uint32_t key_size;
        std::uint32_t shown;  // how many of its variables are
    };

    std::vector<Literal> literals;  // the shown ones that follow, with the pivot's
    std::vector<Variable> dont_cares;
    std::vector<Component> components;
    std::vector<Word> keys;

    WordSpan key(Component component) const {
        return std::span(keys).subspan(component.key_start, component.key_size);
    }

    // Ties keep the splitter's order, so that the result depends on the key alone.
    void put_small_components_first() {
        if (components.size() < 2) return;
        std::ranges::sort(components, {}, [](Component component) {
            return std::pair(component.shown, component.key_start);
        });
    }
};

enum class PivotRule {
    // See table_pivot.hpp.
    look_ahead,
    // The lowest variable. Where the formula was written along its structure, as a counter or an
    // adder is, very few different components arise.
    in_order,
    // The variable in the most live clauses. It is cheap, and soon cuts a loose formula apart.
    busiest,
    // The busiest of the first long clause, if there is one. That soon leaves a 2-CNF.
    in_long_clause,
};

struct SplitterSetup {
    // Whether a shown variable must be split even when nothing constrains it.
    std::function<bool(Variable)> is_tied;
    bool accelerated;  // see support/cpu.hpp
    Heartbeat& heartbeat;
};

class Splitter {
  public:
    // Whether the remainder is small enough for a splitter on bitsets, which is what `make` gives.
    static bool fits(const Remainder&);
    static std::unique_ptr<Splitter> make(const Remainder&, const SplitterSetup&);

    virtual ~Splitter() = default;

    // The components of the whole remainder.
    virtual void split_root(Outcome&) = 0;

    // A shown variable, unless the whole component is hidden.
    virtual Variable choose_pivot(WordSpan key, PivotRule) = 0;
    virtual bool has_long_clause(WordSpan key) = 0;
    virtual bool has_hidden() const = 0;
    // Whether it knows that all shown variables are rigid; see table_pivot.hpp.
    virtual bool is_rigid() const { return false; }

    // False on a conflict.
    virtual bool split(WordSpan key, Literal, Outcome&) = 0;

    // The component must have no long clause.
    virtual void collect(WordSpan key, TwoCnfPart&) = 0;

    // All work so far.
    virtual Steps steps() const = 0;
};

}  // namespace allsat2
