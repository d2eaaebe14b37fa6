// The weights of columns, as those of a diagram's elements.

#pragma once

#include <cassert>

#include "diagram/walks/series.hpp"
#include "support/integer.hpp"
#include "support/product.hpp"

namespace allsat2 {

// By column, what a 0 and a 1 weigh there. Neither is zero. It is empty if all weigh 1.
using ColumnWeights = std::vector<std::array<Integer, 2>>;

struct Weights {
    Weights(const Diagram::Lifting& lifting, const ColumnWeights& by_column, Heartbeat& heartbeat) {
        if (by_column.empty()) return;
        assert(by_column.size() == lifting.all_zero.size());
        const auto at_zero = [&](std::size_t index) { return lifting.all_zero[index] == '1'; };
        std::vector<bool> has_element(by_column.size());
        for (Element element = 0; element < lifting.columns.size(); ++element) {
            Product zero, one;
            bool turns = false;
            for (const Column column : lifting.columns[element]) {
                heartbeat.tick(lifting.columns[element].size());
                const auto& weights = by_column[column.index];
                zero.multiply_by(weights[at_zero(column.index)].magnitude);
                one.multiply_by(weights[!at_zero(column.index)].magnitude);
                turns ^= weights[0].is_negative != weights[1].is_negative;
                has_element[column.index] = true;
            }
            magnitudes.push_back({zero.take(), one.take()});
            turns_sign.push_back(turns);
        }
        Product forced;
        for (std::size_t index = 0; index < by_column.size(); ++index) {
            heartbeat.tick(1 + index / word_bits);
            const Integer& weight = by_column[index][at_zero(index)];
            if (!has_element[index]) forced.multiply_by(weight.magnitude);
            common.is_negative ^= weight.is_negative;
        }
        common.magnitude = forced.take();
    }

    // A model weighs `common`, times the magnitudes of its elements, with the sign turned for each
    // element that is 1 and turns it.
    Integer common{1};
    std::vector<WeightPair> magnitudes;  // by element, or empty
    std::vector<bool> turns_sign;
};

}  // namespace allsat2
