#pragma once

#include "count/cache.hpp"
#include "count/effort.hpp"
#include "diagram/diagram.hpp"

namespace allsat2 {

// Counts the models of a 2-CNF without listing them, or keeps that search as a diagram.
class Counting {
  public:
    enum class Method { automatic, tree, bitsets };

    struct Settings {
        std::size_t cache_bytes;
        unsigned threads;
        Method method;
        bool accelerated;
    };

    // `heartbeat` ticks only in the calling thread.
    Counting(Settings settings, Heartbeat& heartbeat)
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
    template <class Algebra>
    class Components;

    Natural count_in_threads(const Base&);

    const Settings settings_;
    Effort effort_;
    Cache cache_;
};

}  // namespace allsat2
