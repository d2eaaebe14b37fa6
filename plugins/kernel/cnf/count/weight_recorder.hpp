// The recorder for a search of which the total weight of the models is wanted, in whole numbers.
// diagram/diagram_recorder.hpp says what its members mean. Unlike the others, it is told of each
// element that is 0, too.

#pragma once

#include "diagram/walks/weights.hpp"
#include "support/count/count_recorder.hpp"

namespace allsat2 {

class WeightRecorder {
  public:
    // The search judges its pace by the models.
    struct Value {
        Integer weight;
        Word models = 1;  // It stops growing at `many_models`.
    };
    using Term = Value;
    static constexpr bool needs_elements = true;

    explicit WeightRecorder(ColumnWeights by_element) : pairs_(std::move(by_element)) {}

    const ColumnWeights& by_element() const { return pairs_; }
    WeightRecorder for_elements(std::span<const Element> elements) const {
        ColumnWeights pairs;
        for (const Element element : elements) pairs.push_back(pairs_[element]);
        return WeightRecorder(std::move(pairs));
    }

    Term open() { return {{1}}; }
    void add_zero(Term& term, Element element) { multiply(term, pairs_[element][0]); }
    void add_one(Term& term, Element element) { multiply(term, pairs_[element][1]); }
    void add_free(Term& term, Element element) {
        Value both{pairs_[element][0], 2};
        both.weight += pairs_[element][1];
        add_factor(term, both);
    }
    void add_factor(Term& term, const Value& factor) {
        multiply(term, factor.weight);
        term.models = capped_product(term.models, factor.models);
    }

    Value close(Term& term) { return std::move(term); }
    Value close_choice(Element element, Term& one, Term& zero) {
        add_one(one, element);
        add_zero(zero, element);
        one.weight += zero.weight;
        one.models = std::min(many_models, one.models + zero.models);
        return close(one);
    }

    std::size_t open_mark() const { return 0; }
    void abandon(std::size_t) {}

    static Natural models_of(const Value& value) { return value.models; }

    // Valid until the next call.
    WordSpan to_words(const Value& value) {
        const WordSpan digits = value.weight.magnitude.words();
        words_.assign(digits.begin(), digits.end());
        words_.push_back(2 * value.models + value.weight.is_negative);
        return words_;
    }
    static Value from_words(WordSpan words) {
        return {{Natural(words.first(words.size() - 1)), words.back() % 2 == 1}, words.back() / 2};
    }

  private:
    static void multiply(Term& term, const Integer& factor) {
        auto& [magnitude, is_negative] = term.weight;
        if (std::is_neq(factor.magnitude <=> 1)) magnitude *= factor.magnitude;  // Many are 1.
        is_negative = is_negative != factor.is_negative && !magnitude.is_zero();
    }

    ColumnWeights pairs_;
    std::vector<Word> words_;
};

}  // namespace allsat2
