"""The built-in backends and `explain`. They use only the public API, and add nothing to it."""
