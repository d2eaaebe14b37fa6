#pragma once

#include <cstdint>
#include <limits>

#include "support/heartbeat.hpp"

namespace allsat2 {

// Measures the work of a count in steps, not seconds, so that it takes the same course every time.
class Effort {
  public:
    struct Exhausted {};
    static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

    Effort(Heartbeat& heartbeat, unsigned thread) : heartbeat_(heartbeat), thread_(thread) {}

    // Threads all run the whole search and share the cache. They keep out of each other's way by
    // taking branches in different orders: two in opposite ones, more in mixed ones.
    bool zero_first(std::size_t depth) const {
        return thread_ < 2 ? thread_ : (thread_ * 0x9E3779B97F4A7C15 >> (63 - depth % 48)) & 1;
    }

    // Throws Exhausted once the allowance is used up.
    void spend(std::uint64_t steps) {
        heartbeat_.tick(steps);
        ++decisions_;
        if ((spent_ += steps) > limit_) throw Exhausted{};
    }

    void allow(std::uint64_t steps) {
        limit_ = steps > unlimited - spent_ ? unlimited : spent_ + steps;
    }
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
