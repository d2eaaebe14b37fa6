"""What the counters of general CNF share: the simplifying step, and child processes."""
