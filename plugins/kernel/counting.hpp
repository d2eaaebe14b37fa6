#pragma once

#include "cache.hpp"
#include "diagram.hpp"
#include "effort.hpp"

namespace allsat2 {

// Counts the models of a 2-CNF without listing them, or keeps that search as a diagram.
class Counting {
  public:
    enum class Method { automatic, tree, bitsets };

    struct Settings {
        std::size_t cache_bytes;
        Method method;
        bool accelerated;
    };

    Counting(Settings settings, Heartbeat& heartbeat)
        : settings_(settings), effort_(heartbeat), cache_(settings.cache_bytes, heartbeat) {}

    // Call only one of these, once.
    Natural count(const Input&);
    Diagram compile(const Input&, std::size_t most_bytes);

    std::uint64_t decisions() const { return effort_.decisions(); }
    std::size_t cache_bytes() const { return cache_.bytes(); }

  private:
    template <class Algebra>
    class Components;

    const Settings settings_;
    Effort effort_;
    Cache cache_;
};

}  // namespace allsat2
