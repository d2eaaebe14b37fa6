// The order in which the solver decides variables: first those of recent conflicts. No answer
// depends on it, as long as every variable without a value is in the heap.

#pragma once

#include <vector>

#include "clauses.hpp"

namespace checker {

class ActivityHeap {
  public:
    bool empty() const { return heap_.empty(); }
    double activity(Variable variable) const { return activities_[variable]; }

    // The new variables are in the heap.
    void grow(std::size_t variables) {
        auto variable = static_cast<Variable>(places_.size());
        activities_.resize(variables);
        places_.resize(variables, none);
        for (; variable < variables; ++variable) insert(variable);
    }

    void insert(Variable variable) {
        if (places_[variable] != none) return;
        heap_.push_back(variable);
        raise(variable, heap_.size() - 1);
    }

    Variable pop() {
        const Variable top = heap_.front(), last = heap_.back();
        heap_.pop_back();
        if (!heap_.empty()) sink(last);
        places_[top] = none;
        return top;
    }

    void bump(Variable variable) {
        activities_[variable] += increment_;
        if (places_[variable] != none) raise(variable, places_[variable]);
    }

    // Makes later bumps count for more.
    void age() {
        increment_ /= decay;
        if (increment_ < largest_increment) return;
        for (double& one : activities_) one /= increment_;
        increment_ = 1;
    }

  private:
    static constexpr double decay = 0.98;
    static constexpr double largest_increment = 1e100;

    void raise(Variable variable, std::size_t place) {
        while (place > 0 && activity(heap_[(place - 1) / 2]) < activity(variable)) {
            put(heap_[(place - 1) / 2], place);
            place = (place - 1) / 2;
        }
        put(variable, place);
    }

    // From the top.
    void sink(Variable variable) {
        std::size_t place = 0;
        for (std::size_t child = 1; child < heap_.size(); child = 2 * place + 1) {
            const bool has_sibling = child + 1 < heap_.size();
            if (has_sibling && activity(heap_[child + 1]) > activity(heap_[child])) ++child;
            if (activity(heap_[child]) <= activity(variable)) break;
            put(heap_[child], place);
            place = child;
        }
        put(variable, place);
    }

    void put(Variable variable, std::size_t place) {
        heap_[place] = variable;
        places_[variable] = static_cast<std::uint32_t>(place);
    }

    std::vector<double> activities_;
    std::vector<Variable> heap_;
    std::vector<std::uint32_t> places_;
    double increment_ = 1;
};

}  // namespace checker
