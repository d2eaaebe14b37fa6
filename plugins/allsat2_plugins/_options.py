"""The options that several built-in backends read, each with its line of help."""

CACHE = {"cache_mb": "MB for a count's cache (default: 2000, at most 1/4 of the memory)"}
