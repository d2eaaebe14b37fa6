// The best few candidates for a pivot.

#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <functional>

namespace allsat2 {

struct Candidate {
    std::uint64_t score = 0;
    unsigned place = 0;
};

// Sorted, best first. Of equal candidates the earlier wins. Unused entries have a score of 0.
template <unsigned Length>
class Shortlist {
  public:
    void offer(Candidate candidate) {
        if (candidate.score <= best_.back().score) return;
        unsigned position = Length - 1;
        while (position > 0 && best_[position - 1].score < candidate.score) {
            best_[position] = best_[position - 1];
            --position;
        }
        best_[position] = candidate;
        assert(std::ranges::is_sorted(best_, std::greater{}, &Candidate::score));
    }

    auto begin() const { return best_.begin(); }
    auto end() const { return best_.end(); }

  private:
    std::array<Candidate, Length> best_;
};

}  // namespace allsat2
