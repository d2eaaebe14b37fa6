"""The C++ kernel, and the blocks and diagrams that wrap it for `aii`, `blocking` and `d4`."""
