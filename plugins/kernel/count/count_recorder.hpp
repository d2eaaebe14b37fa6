#pragma once

#include "base/base.hpp"
#include "support/product.hpp"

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

    using Term = Product;

    Term open() { return {}; }
    void add_one(Term&, Element) {}
    void add_free(Term& term, Element) { term.multiply_by_power_of_two(1); }
    void add_factor(Term& term, const Value& factor) { term.multiply_by(factor); }

    Value close(Term& term) { return term.take(); }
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
