// Which element to split a row on. The choice decides how many rows there will be.
//
// It is made within one connected component, so that independent parts do not disturb each other.
// A cheap score draws up a shortlist, and a look one step ahead picks from it. All arithmetic is
// on integers, so that every machine gives the same rows. An element's *degree* is the number of
// elements in the component that it is related to; two_cnf/formula/closure_table.hpp has the other
// definitions.

#pragma once

#include <algorithm>
#include <cassert>

#include "support/literal.hpp"
#include "support/shortlist.hpp"
#include "support/tuning.hpp"
#include "two_cnf/formula/closure_table.hpp"

namespace allsat2 {

template <unsigned Words>
class PivotChooser {
  public:
    using Set = Bits<Words>;

    PivotChooser(const ClosureTable<Words>& table, const Set& component, bool wildcards)
        : table_(table), component_(component), wildcards_(wildcards) {}

    // The pivot's place.
    unsigned choose() {
        const unsigned size = component_.size();
        if (size <= 2) return component_.first();
        draw_up_shortlist();
        assert(degree_sum_ >= 2 * (size - 1));  // The component is connected.

        // A star is best split at its centre, and a triangle anywhere.
        const unsigned favourite = shortlist_.begin()->place;
        const bool is_tree = degree_sum_ == 2 * (size - 1);
        if (size == 3 || (is_tree && degrees_[favourite] == size - 1)) return favourite;

        // A product prefers pivots that get far in both branches.
        Candidate best;
        for (const Candidate& candidate : shortlist_) {
            const Closure<Words>& closure = table_[candidate.place];
            const std::uint64_t score = progress(candidate.place, closure.above) *
                                        progress(candidate.place, closure.decided_by_one());
            if (score > best.score) best = {score, candidate.place};
        }
        assert(best.score > 0);
        return best.place;
    }

  private:
    // An element with few relations is seldom decided by others, so being rid of it is worth more.
    static constexpr auto weight_by_degree = [] {
        using namespace tuning::two_cnf_rows;
        std::array<std::uint32_t, Set::capacity> weights{};
        for (unsigned degree = 0; degree < Set::capacity; ++degree) {
            weights[degree] =
                full_weight * degree_of_half_weight / (degree_of_half_weight + degree);
        }
        return weights;
    }();

    // Fills degrees_, and returns the first element of least degree.
    unsigned measure_degrees() {
        unsigned loneliest = 0;
        unsigned least_degree = none;
        component_.for_each([&](unsigned place) {
            const unsigned degree = (related(place) & component_).size();
            degrees_[place] = degree;
            degree_sum_ += degree;
            if (degree < least_degree) {
                least_degree = degree;
                loneliest = place;
            }
        });
        return loneliest;
    }

    // Scores each element by how many elements its 0 decides, times how many its 1 decides. Those
    // related to the loneliest element count double, because deciding them turns it into a
    // don't-care. With wildcards it can be the leaf of a star instead, so that is not needed.
    void draw_up_shortlist() {
        const unsigned loneliest = measure_degrees();
        component_.for_each([&](unsigned place) {
            const unsigned above = (table_[place].above & component_).size();
            const unsigned product = (1 + above) * (1 + degrees_[place] - above);
            const unsigned doublings = !wildcards_ && related(loneliest).contains(place) ? 1 : 0;
            shortlist_.offer({product << doublings, place});
        });
    }

    // The weight of the elements that one branch decides or turns into don't-cares.
    std::uint64_t progress(unsigned pivot, const Set& decided) const {
        Set rest = component_ - decided;
        rest.erase(pivot);
        Set gone = component_ - (related_to_any(table_, rest) & rest);
        gone.erase(pivot);
        std::uint64_t weight = tuning::two_cnf_rows::pivots_weight;
        gone.for_each([&](unsigned place) { weight += weight_by_degree[degrees_[place]]; });
        return weight;
    }

    const Set& related(unsigned place) const { return table_[place].related; }

    const ClosureTable<Words>& table_;
    const Set component_;
    const bool wildcards_;
    unsigned degree_sum_ = 0;
    Shortlist<tuning::two_cnf_rows::shortlist_length> shortlist_;
    std::array<std::uint16_t, Set::capacity> degrees_;  // set for the component only
};

}  // namespace allsat2
