"""Generated input for the benchmarks."""
