// Constants for hashing by multiplication.

#pragma once

#include <cstdint>

namespace allsat2 {

// Odd numbers near 2^64 and 2^32 divided by the golden ratio. The top bits of a product with one
// of them differ widely even for neighbouring numbers, and so make a good hash.
inline constexpr std::uint64_t golden_multiplier = 0x9E3779B97F4A7C15;
inline constexpr std::uint32_t golden_multiplier_32 = 0x9E3779B1;

}  // namespace allsat2
