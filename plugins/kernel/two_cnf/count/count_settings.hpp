// What a caller can choose about a count.

#pragma once

#include <cstddef>

namespace allsat2 {

// How to count each component: as seems best, by TreeCounter, or by BitsetCounter if it has room,
// with dynamic pivots or along an elimination order.
enum class CountMethod { automatic, tree, dynamic, ordered };

struct CountSettings {
    std::size_t cache_bytes;
    unsigned threads;
    CountMethod method;
    bool accelerated;  // see support/cpu.hpp
};

}  // namespace allsat2
