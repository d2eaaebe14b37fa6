// The wheel is built for the baseline of its architecture. A function marked ALLSAT2_ACCELERATED
// is compiled, with all that it calls, for popcount and AVX2, and may run only where
// cpu_is_accelerated() says so.

#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_MSC_VER)

#define ALLSAT2_ACCELERATED __attribute__((target("popcnt,bmi,bmi2,avx2"), flatten))

namespace allsat2 {
inline bool cpu_is_accelerated() {
    return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("avx2");
}
}  // namespace allsat2

#else

#define ALLSAT2_ACCELERATED

namespace allsat2 {
inline bool cpu_is_accelerated() { return false; }
}  // namespace allsat2

#endif

namespace allsat2 {
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}
}  // namespace allsat2
