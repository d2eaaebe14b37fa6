// How a long loop learns that it should stop, as after a timeout or Ctrl-C.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <new>
#include <utility>

#include "support/tuning.hpp"

namespace allsat2 {

// The work has outgrown a bound that it was given. Unlike a plain std::bad_alloc, this happens on
// every machine alike, so a caller may go on in another way.
struct OverBudget : std::bad_alloc {};

// Loops report their work to `tick`, in units of about one memory access. Every so much work it
// calls `poll`, which stops them by throwing. The amounts decide where a block of rows ends, but no
// row.
class Heartbeat {
  public:
    explicit Heartbeat(std::function<void()> poll) : poll_(std::move(poll)) {}

    void tick(std::size_t work = 1) {
        work_ += work;
        if (work_ >= next_poll_) {
            next_poll_ = work_ + tuning::heartbeat::work_between_polls;
            poll_();
        }
    }

    // All that has been reported.
    std::uint64_t work() const { return work_; }

  private:
    std::function<void()> poll_;
    std::uint64_t work_ = 0;
    std::uint64_t next_poll_ = tuning::heartbeat::work_between_polls;
};

}  // namespace allsat2
