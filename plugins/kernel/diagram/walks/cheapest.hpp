// The arithmetic (see walk.hpp) of least costs: for each grade (see grading.hpp), the cost of the
// cheapest model that has it. A model costs the sum of the costs of its elements that are 1.

#pragma once

#include <cassert>

#include "diagram/walks/grading.hpp"

namespace allsat2 {

template <class Cost>
class CheapestArithmetic {
  public:
    struct Value {
        Range extent;  // of the grades of its models
        Range kept;
        std::vector<std::optional<Cost>> costs;  // for each kept grade that a model has

        const Cost* at(Grade grade) const {
            if (!kept.holds(grade) || !costs[grade - kept.least]) return nullptr;
            return &*costs[grade - kept.least];
        }
    };

    // The costs are by element.
    CheapestArithmetic(const Grading& grading, std::span<const Cost> costs, Heartbeat& heartbeat)
        : grading_(grading), costs_(costs), heartbeat_(heartbeat) {}

    void set_unit(Value& value) const {
        value.extent = value.kept = {};
        value.costs.assign(1, Cost{});
    }

    void multiply(Value& product, const Value& left, const Value& right) const {
        assert(&product != &left && &product != &right);
        reset(product, left.extent + right.extent);
        for (Grade first = left.kept.least; first <= left.kept.most; ++first) {
            if (!left.at(first)) continue;
            const Range seconds = right.kept & (product.kept - just(first));
            heartbeat_.tick(1 + seconds.size());
            for (Grade second = seconds.least; second <= seconds.most; ++second) {
                if (!right.at(second)) continue;
                Cost sum = *left.at(first);
                offer(product, first + second, sum += *right.at(second));
            }
        }
    }

    void set_ones(Value& value, std::span<const Element> ones) const {
        const Range step = just(grading_.step(ones));
        value.extent = value.extent + step;
        value.kept = value.kept + step;
        Cost more{};
        for (const Element element : ones) more += costs_[element];
        for (std::optional<Cost>& cost : value.costs) {
            if (cost) *cost += more;
        }
    }

    void add(Value& sum, const Value& other) {
        reset(spare_, sum.extent | other.extent);
        heartbeat_.tick(spare_.costs.size());
        for (Grade grade = spare_.kept.least; grade <= spare_.kept.most; ++grade) {
            if (sum.at(grade)) offer(spare_, grade, *sum.at(grade));
            if (other.at(grade)) offer(spare_, grade, *other.at(grade));
        }
        sum = spare_;
    }

    std::size_t bytes(const Value& value) const {
        return value.costs.capacity() * sizeof value.costs[0];
    }

  private:
    void reset(Value& value, Range extent) const {
        value.extent = extent;
        value.kept = grading_.useful(extent);
        value.costs.assign(value.kept.size(), std::nullopt);
    }

    static void offer(Value& value, Grade grade, const Cost& cost) {
        assert(value.kept.holds(grade));
        std::optional<Cost>& least = value.costs[grade - value.kept.least];
        if (!least || cost < *least) least = cost;
    }

    const Grading& grading_;
    const std::span<const Cost> costs_;
    Heartbeat& heartbeat_;
    Value spare_;
};

}  // namespace allsat2
