#pragma once

#include <cstdint>
#include <limits>

#include "heartbeat.hpp"

namespace allsat2 {

// Measures the work of a count in steps, not seconds, so that it takes the same course every time.
class Effort {
  public:
    struct Exhausted {};
    static constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

    explicit Effort(Heartbeat& heartbeat) : heartbeat_(heartbeat) {}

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
    std::uint64_t spent_ = 0;
    std::uint64_t limit_ = unlimited;
    std::uint64_t decisions_ = 0;
};

}  // namespace allsat2
