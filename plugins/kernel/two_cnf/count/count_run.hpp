// Counts the models of a 2-CNF without listing them, or *compiles* it: keeps that search as a
// diagram. This is the way into the folder, and base_counter.hpp is the next file to read.

#pragma once

#include "diagram/diagram.hpp"
#include "support/count/cache.hpp"
#include "two_cnf/count/count_settings.hpp"
#include "two_cnf/count/effort.hpp"
#include "two_cnf/formula/base.hpp"

namespace allsat2 {

// One count or compilation, with its cache. Its progress can be read while it runs.
class CountRun {
  public:
    // `heartbeat` ticks only in the calling thread.
    CountRun(CountSettings settings, Heartbeat& heartbeat)
        : settings_(settings),
          effort_(heartbeat, 0),
          cache_(settings.cache_bytes, settings.threads > 1, heartbeat) {}

    // Call only one of these, once. A diagram is built by one thread, so that it is always the
    // same.
    Natural count(const Input&);
    Diagram compile(const Input&, std::size_t most_bytes);

    std::uint64_t decisions() const { return effort_.decisions(); }
    std::size_t cache_bytes() { return cache_.bytes(); }

  private:
    Natural count_in_threads(const Base&);

    const CountSettings settings_;
    Effort effort_;
    Cache cache_;
};

}  // namespace allsat2
