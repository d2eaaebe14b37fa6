"""The C++ kernel, and what wraps it for the backends that use it."""
