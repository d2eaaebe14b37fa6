"""Gates, parities and bounds on sums, and how they become clauses."""
