#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace allsat2 {

// Lets long loops be stopped: every so much work it calls `poll`, which stops them by throwing.
class Heartbeat {
  public:
    explicit Heartbeat(std::function<void()> poll) : poll_(std::move(poll)) {}

    void tick(std::size_t work = 1) {
        work_ += work;
        if (work_ >= work_between_polls) {
            work_ = 0;
            poll_();
        }
    }

  private:
    static constexpr std::size_t work_between_polls = 1 << 17;

    std::function<void()> poll_;
    std::size_t work_ = 0;
};

}  // namespace allsat2
