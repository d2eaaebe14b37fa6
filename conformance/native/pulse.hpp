// How a long loop lets Ctrl-C and a time-out stop it.

#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace checker {

// Loops report their work, in units of about one memory access. `check` stops them by throwing.
class Pulse {
  public:
    explicit Pulse(std::function<void()> check) : check_(std::move(check)) {}

    void tick(std::size_t work = 1) {
        work_ += work;
        if (work_ >= work_between_checks) {
            work_ = 0;
            check_();
        }
    }

  private:
    static constexpr std::size_t work_between_checks = 1 << 17;

    std::function<void()> check_;
    std::size_t work_ = 0;
};

}  // namespace checker
