// Which element to split a row on. The choice decides how many rows there will be.
//
// It is made within one connected component, so that independent parts do not disturb each other.
// A cheap score draws up a shortlist, and a look one step ahead picks from it. All arithmetic is
// on integers, so that every machine gives the same rows.

#pragma once

#include <algorithm>

#include "base/closure_table.hpp"
#include "support/literal.hpp"

namespace allsat2 {

template <unsigned Words>
class PivotChooser {
  public:
    using Set = Bits<Words>;

    PivotChooser(const ClosureTable<Words>& table, const Set& component, bool wildcards)
        : table_(table), component_(component), wildcards_(wildcards) {}

    unsigned choose() {
        const unsigned size = component_.size();
        if (size <= 2) return component_.first();
        draw_up_shortlist();
        // A star is best split at its centre, and a triangle anywhere.
        if (size == 3 ||
            (degree_sum_ == 2 * (size - 1) && degrees_[shortlist_[0].place] == size - 1)) {
            return shortlist_[0].place;
        }

        Candidate best;
        for (const Candidate& candidate : shortlist_) {
            const Closure<Words>& closure = table_[candidate.place];
            const std::uint64_t score = progress(candidate.place, closure.above) *
                                        progress(candidate.place, closure.decided_by_one());
            if (score > best.score) best = {score, candidate.place};
        }
        return best.place;
    }

  private:
    struct Candidate {
        std::uint64_t score = 0;
        unsigned place = 0;
    };

    static constexpr unsigned shortlist_length = 3;
    static constexpr unsigned full_weight = 1 << 16;

    // An element with few relations is seldom decided by others, so being rid of it is worth more.
    static constexpr auto weight_by_degree = [] {
        std::array<std::uint32_t, Set::capacity> weights{};
        for (unsigned degree = 0; degree < Set::capacity; ++degree) {
            weights[degree] = 5 * full_weight / (5 + degree);
        }
        return weights;
    }();

    // Scores by the product of the two closures' sizes. The neighbours of the least related
    // element count double, because deciding them turns it into a don't-care. Wildcards can do
    // without that.
    void draw_up_shortlist() {
        unsigned loneliest = 0;
        unsigned least_degree = none;
        component_.for_each([&](unsigned place) {
            const unsigned degree = degrees_[place] = (related(place) & component_).size();
            degree_sum_ += degree;
            if (degree < least_degree) {
                least_degree = degree;
                loneliest = place;
            }
        });
        component_.for_each([&](unsigned place) {
            const unsigned above = (table_[place].above & component_).size();
            const unsigned product = (1 + above) * (1 + degrees_[place] - above);
            Candidate candidate{product << (!wildcards_ && related(loneliest).contains(place)),
                                place};
            if (candidate.score <= shortlist_.back().score) return;
            unsigned rank = shortlist_length - 1;
            for (; rank > 0 && shortlist_[rank - 1].score < candidate.score; --rank) {
                shortlist_[rank] = shortlist_[rank - 1];
            }
            shortlist_[rank] = candidate;
        });
    }

    // The weight of the elements that one branch decides or sets free.
    std::uint64_t progress(unsigned pivot, const Set& decided) const {
        Set rest = component_ - decided;
        rest.erase(pivot);
        Set gone = component_ - (related_to_any(table_, rest) & rest);
        gone.erase(pivot);
        std::uint64_t weight = full_weight / 2;
        gone.for_each([&](unsigned place) { weight += weight_by_degree[degrees_[place]]; });
        return weight;
    }

    const Set& related(unsigned place) const { return table_[place].related; }

    const ClosureTable<Words>& table_;
    const Set component_;
    const bool wildcards_;
    unsigned degree_sum_ = 0;
    std::array<Candidate, shortlist_length> shortlist_;
    std::array<std::uint16_t, Set::capacity> degrees_;  // set for the component only
};

}  // namespace allsat2
