// Totals by a walk in the arithmetic of series (see series.hpp), with or without signs.

#include "diagram/walks/totals.hpp"

namespace allsat2 {
namespace {

// Series cannot be negative. So this keeps the models of positive and of negative weight apart.
class SignedArithmetic {
  public:
    using Value = std::array<Series, 2>;

    SignedArithmetic(SeriesArithmetic& series, const Weights& weights)
        : series_(series), weights_(weights) {}

    void set_unit(Value& value) {
        series_.set_unit(value[0]);
        value[1].kept = Series::nothing;
    }
    void multiply(Value& product, const Value& left, const Value& right) {
        for (const bool is_negative : {false, true}) {
            series_.multiply(product[is_negative], left[0], right[is_negative]);
            series_.multiply(other_, left[1], right[!is_negative]);
            series_.add(product[is_negative], other_);
        }
    }
    void set_ones(Value& value, std::span<const Element> ones) {
        for (Series& half : value) series_.set_ones(half, ones);
        for (const Element element : ones) {
            if (weights_.turns_sign[element]) std::swap(value[0], value[1]);
        }
    }
    void add(Value& sum, Value& other) {
        series_.add(sum[0], other[0]);
        series_.add(sum[1], other[1]);
    }
    std::size_t bytes(const Value& value) const {
        return series_.bytes(value[0]) + series_.bytes(value[1]);
    }
    void complete(Value& value) {
        for (Series& half : value) series_.complete(half);
    }

  private:
    SeriesArithmetic& series_;
    const Weights& weights_;
    Series other_;
};

Integer sum_of(const Series& value, Range grades) { return {value.sum(grades)}; }

Integer sum_of(const SignedArithmetic::Value& value, Range grades) {
    return sum_of(value[0], grades) -= sum_of(value[1], grades);
}

Integer times(Integer number, const Integer& factor) {
    number.magnitude *= factor.magnitude;
    number.is_negative = number.is_negative != factor.is_negative && !number.magnitude.is_zero();
    return number;
}

// Calls `work(arithmetic, grading, weights)` with the simplest arithmetic that will do, unless no
// model is wanted.
template <class Work>
void with_arithmetic(const Gates& gates, std::optional<Range> sizes, const ColumnWeights& by_column,
                     WalkBudget budget, Work work) {
    if (gates.size() == 0) return;
    const Grading grading(gates, sizes, budget);
    if (grading.wanted().empty()) return;
    const Weights weights(gates.lifting(), by_column, budget.heartbeat);
    SeriesArithmetic series(grading, weights.magnitudes, budget.heartbeat);
    if (std::ranges::count(weights.turns_sign, true) == 0) return work(series, grading, weights);
    SignedArithmetic with_signs(series, weights);
    work(with_signs, grading, weights);
}

}  // namespace

Totals find_totals(const Gates& gates, std::optional<Range> sizes, const ColumnWeights& by_column,
                   WalkBudget budget) {
    Totals totals;
    const auto work = [&](auto& arithmetic, const Grading& grading, const Weights& weights) {
        auto root = Walk(gates, arithmetic, Keep::root, budget)[gates.root()];
        arithmetic.complete(root);
        const Range wanted = grading.wanted();
        totals.first_size = grading.size_of(wanted.least);
        for (Grade grade = wanted.least; grade <= wanted.most; ++grade) {
            totals.by_size.push_back(times(sum_of(root, just(grade)), weights.common));
            budget.heartbeat.tick(totals.by_size.back().magnitude.words().size());
        }
    };
    with_arithmetic(gates, sizes, by_column, budget, work);
    return totals;
}

std::vector<Integer> find_true_totals(const Gates& gates, std::optional<Range> sizes,
                                      const ColumnWeights& by_column, WalkBudget budget) {
    const Diagram::Lifting& lifting = gates.lifting();
    std::vector<Integer> totals(lifting.all_zero.size());
    const auto work = [&](auto& arithmetic, const Grading& grading, const Weights& weights) {
        const auto total_of = [&](auto value) {
            arithmetic.complete(value);
            return sum_of(value, grading.wanted());
        };
        const Walk walk(gates, arithmetic, Keep::all, budget);
        std::vector<Integer> by_element(gates.elements());
        walk.for_each_flow(gates, arithmetic, budget, [&](auto ones, const auto& flow) {
            const Integer total = total_of(flow);
            budget.heartbeat.tick(ones.size() * total.magnitude.words().size());
            for (const Element element : ones) by_element[element] += total;
        });

        // A switched column is 1 in all models but those where its element is.
        const Integer all = times(total_of(walk[gates.root()]), weights.common);
        for (std::size_t index = 0; index < totals.size(); ++index) {
            if (lifting.all_zero[index] == '1') totals[index] = all;
        }
        for (Element element = 0; element < by_element.size(); ++element) {
            const Integer total = times(std::move(by_element[element]), weights.common);
            budget.heartbeat.tick(total.magnitude.words().size());
            for (const Column column : lifting.columns[element]) {
                if (column.switched) {
                    totals[column.index] -= total;
                } else {
                    totals[column.index] += total;
                }
            }
        }
    };
    with_arithmetic(gates, sizes, by_column, budget, work);
    return totals;
}

}  // namespace allsat2
