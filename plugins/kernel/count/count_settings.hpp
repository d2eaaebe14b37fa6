// What a caller can choose about a count.

#pragma once

#include <cstddef>

namespace allsat2 {

// How to count each component: by TreeCounter, by BitsetCounter if it has room, or as seems best.
enum class CountMethod { automatic, tree, bitsets };

struct CountSettings {
    std::size_t cache_bytes;
    unsigned threads;
    CountMethod method;
    bool accelerated;  // see support/cpu.hpp
};

}  // namespace allsat2
