// What depends on the processor or the compiler.
//
// The wheel is built for the baseline of its architecture. So the hottest functions exist twice:
// portable, and accelerated by popcount, BMI2 and AVX2. Both give the same results. A function
// marked ALLSAT2_ACCELERATED is compiled for those instructions, with all that it calls, and may
// run only where cpu_is_accelerated() says so.

#pragma once

#include <cstdint>
#include <cstdlib>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)

#define ALLSAT2_ACCELERATED __attribute__((target("popcnt,bmi,bmi2,avx2"), flatten))

namespace allsat2 {
inline bool cpu_is_accelerated() {
    return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("avx2");
}

// The bits of `word` at the places in `mask`, packed together.
inline std::uint64_t extract_bits_accelerated(std::uint64_t word, std::uint64_t mask) {
    __asm__("pext %2, %1, %0" : "=r"(word) : "r"(word), "r"(mask));
    return word;
}

// The low bits of `packed`, spread over the places in `mask`.
inline std::uint64_t deposit_bits_accelerated(std::uint64_t packed, std::uint64_t mask) {
    __asm__("pdep %2, %1, %0" : "=r"(packed) : "r"(packed), "r"(mask));
    return packed;
}
}  // namespace allsat2

#else

#define ALLSAT2_ACCELERATED

namespace allsat2 {
inline bool cpu_is_accelerated() { return false; }
inline std::uint64_t extract_bits_accelerated(std::uint64_t, std::uint64_t) { std::abort(); }
inline std::uint64_t deposit_bits_accelerated(std::uint64_t, std::uint64_t) { std::abort(); }
}  // namespace allsat2

#endif

namespace allsat2 {
// Starts to load an address into the processor's cache, without waiting for it.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}
}  // namespace allsat2

// A loop of many small steps runs faster as one function. All that an ALLSAT2_FLATTENED function
// calls becomes part of it, unless it is marked ALLSAT2_APART.
#ifdef __GNUC__
#define ALLSAT2_FLATTENED __attribute__((flatten))
#define ALLSAT2_APART __attribute__((noinline))
#else
#define ALLSAT2_FLATTENED
#define ALLSAT2_APART
#endif
