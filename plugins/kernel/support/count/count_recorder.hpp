// The recorder for a search of which only the number of models is wanted. It has the same members
// as DiagramRecorder, and diagram/diagram_recorder.hpp says what they mean.

#pragma once

#include "support/column.hpp"
#include "support/product.hpp"

namespace allsat2 {

inline constexpr Word many_models = Word{1} << 62;

inline Word capped(const Natural& models) {
    return models.words().size() > 1 ? many_models : std::min(models.words()[0], many_models);
}

inline Word capped_product(Word left, Word right) {
    if (left == 0 || right == 0) return 0;
    const auto bits = static_cast<unsigned>(std::bit_width(left) + std::bit_width(right));
    return bits < word_bits ? std::min(left * right, many_models) : many_models;
}

class CountRecorder {
  public:
    using Value = Natural;
    using Term = Product;
    static constexpr bool needs_elements = false;

    CountRecorder for_elements(std::span<const Element>) const { return {}; }

    Term open() { return {}; }
    void add_one(Term&, Element) {}
    void add_free(Term& term, Element) { term.multiply_by_power_of_two(1); }
    void add_factor(Term& term, const Value& factor) { term.multiply_by(factor); }

    Value close(Term& term) { return term.take(); }
    Value close_choice(Element, Term& one, Term& zero) {
        Natural sum = close(one);
        sum += close(zero);
        return sum;
    }

    std::size_t open_mark() const { return 0; }
    void abandon(std::size_t) {}

    static const Natural& models_of(const Value& value) { return value; }

    static WordSpan to_words(const Value& value) { return value.words(); }
    static Value from_words(WordSpan words) { return Natural(words); }
};

}  // namespace allsat2
