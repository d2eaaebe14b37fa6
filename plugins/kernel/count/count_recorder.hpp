#pragma once

#include "base.hpp"
#include "natural.hpp"

namespace allsat2 {

// What a counting search does with its findings, if only their number is wanted. DiagramBuilder
// has the same members, and keeps them all.
//
// A term is one branch: elements that are 1, elements that are free, and independent factors.
// Elements that it does not mention are 0. Terms nest, and are closed in reverse order.
class Tally {
  public:
    using Value = Natural;
    static constexpr bool needs_elements = false;

    // Factors gather in a word first, since a term can have a million small ones.
    struct Term {
        Natural small = 1;
        Natural large = 1;
        std::size_t free = 0;
    };

    Term open() { return {}; }
    void add_one(Term&, Element) {}
    void add_free(Term& term, Element) { ++term.free; }
    void add_factor(Term& term, const Value& factor) {
        if ((term.small *= factor).words().size() > 1) term.large *= std::exchange(term.small, 1);
    }

    Value close(Term& term) {
        Natural product = std::move(term.large);
        product *= term.small;
        product <<= term.free;
        return product;
    }
    // `one` was opened before `zero`.
    Value close_choice(Element, Term& one, Term& zero) {
        Natural sum = close(one);
        sum += close(zero);
        return sum;
    }

    // For giving up a search: `abandon` forgets the terms opened since `open_mark`.
    std::size_t open_mark() const { return 0; }
    void abandon(std::size_t) {}

    static std::span<const Word> to_words(const Value& value) { return value.words(); }
    static Value from_words(std::span<const Word> words) { return Natural(words); }
};

}  // namespace allsat2
