"""`check`: runs backends and other solvers, and judges their answers. Start at `judge.py`."""
