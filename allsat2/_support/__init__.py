"""The lowest layer, which knows nothing of formulas: errors, argument checks, time and signals."""
