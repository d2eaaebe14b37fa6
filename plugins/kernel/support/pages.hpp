// Memory for arrays of hundreds of megabytes.

#pragma once

#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace allsat2 {

// Asks for huge pages, which are far quicker to fill and to read at random. That is only a hint.
template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t size) {
    items.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr std::uintptr_t page = 1 << 21;
    const auto start = reinterpret_cast<std::uintptr_t>(items.data());
    const std::uintptr_t first = (start + page - 1) / page * page;
    const std::uintptr_t last = (start + size * sizeof(Item)) / page * page;
    if (first < last) madvise(reinterpret_cast<void*>(first), last - first, MADV_HUGEPAGE);
#endif
}

}  // namespace allsat2
