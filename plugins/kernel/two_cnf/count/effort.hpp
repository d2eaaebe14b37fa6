// One thread's share in a count: how much work it has done and may do, and which branch it takes
// first. Work is measured in *steps*, not seconds, so that a count takes the same course every
// time.

#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "support/bits.hpp"
#include "support/hash.hpp"
#include "support/heartbeat.hpp"

namespace allsat2 {

class Effort {
  public:
    struct Exhausted {};
    static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

    Effort(Heartbeat& heartbeat, unsigned thread) : heartbeat_(heartbeat), thread_(thread) {}

    // Threads all run the whole search and share the cache. They keep out of each other's way by
    // taking branches in different orders: thread 0 takes the 1-branch first, thread 1 the
    // 0-branch, and the others mix.
    bool zero_first(std::size_t depth) const {
        if (thread_ < 2) return thread_ == 1;
        // Each depth reads another bit of the thread's hash, from the top, where they mix best.
        constexpr std::size_t usable_bits = 48;
        const std::uint64_t hash = thread_ * golden_multiplier;
        return ((hash << (depth % usable_bits)) >> (word_bits - 1)) != 0;
    }

    // Pays for one decision. Throws Exhausted once the allowance is used up.
    void spend(std::uint64_t steps) {
        heartbeat_.tick(steps);
        ++decisions_;
        spent_ += steps;
        if (spent_ > limit_) throw Exhausted{};
    }

    // Sets the allowance to so many steps from now.
    void allow(std::uint64_t steps) {
        limit_ = steps > unlimited - spent_ ? unlimited : spent_ + steps;
    }
    std::uint64_t steps_left() const { return limit_ - std::min(limit_, spent_); }
    std::uint64_t spent() const { return spent_; }
    std::uint64_t decisions() const { return decisions_; }
    Heartbeat& heartbeat() { return heartbeat_; }

  private:
    Heartbeat& heartbeat_;
    const unsigned thread_;
    std::uint64_t spent_ = 0;
    std::uint64_t limit_ = unlimited;
    std::uint64_t decisions_ = 0;
};

}  // namespace allsat2
