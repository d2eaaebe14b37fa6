// A *plan* is one way to count one component. The thread that gives the answer chooses the plans,
// and posts each on a board. The other threads follow the latest, and so fill the cache for it.

#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>

#include "support/bits.hpp"
#include "two_cnf/count/count_settings.hpp"
#include "two_cnf/count/decomposition.hpp"

namespace allsat2 {

struct Plan {
    CountMethod method;
    Word first_label;              // of its keys in the cache
    std::vector<Element> members;  // for BitsetCounter
    Decomposition tree;            // for TreeCounter
};

using SharedPlan = std::shared_ptr<const Plan>;

class PlanBoard {
  public:
    void post(SharedPlan plan) {
        const std::lock_guard lock(mutex_);
        latest_ = std::move(plan);
        changed_.notify_all();
    }

    // Tells the other threads to stop.
    void close() {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        changed_.notify_all();
    }

    // Whether a thread should drop what it does. `plan` is null while it has not begun on any.
    bool is_outdated(const SharedPlan& plan) {
        const std::lock_guard lock(mutex_);
        return closed_ || (plan && plan != latest_);
    }

    // Waits for a plan other than this one. Null once the board is closed.
    SharedPlan next_after(const SharedPlan& plan) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return closed_ || latest_ != plan; });
        return closed_ ? nullptr : latest_;
    }

  private:
    std::mutex mutex_;
    std::condition_variable changed_;
    SharedPlan latest_;
    bool closed_ = false;
};

}  // namespace allsat2
