"""How much memory a count's cache and a diagram may take."""

import math

from allsat2 import InputError
from allsat2.plugin import Problem, memory_limit

_DEFAULT_CACHE_BYTES = 2_000_000_000


def cache_bytes(problem: Problem) -> int:
    if (given := problem.options.get("cache_mb")) is None:
        return min(_DEFAULT_CACHE_BYTES, memory_limit() // 4)
    try:
        megabytes = float(given)
    except (TypeError, ValueError):
        megabytes = math.nan
    if math.isnan(megabytes) or megabytes < 0:
        raise InputError(f"the option cache_mb is a number of megabytes, not {given!r}")
    return int(min(megabytes * 1e6, memory_limit()))


def most_diagram_bytes() -> int:
    """A diagram briefly takes twice its size when it grows, and the cache needs room too."""
    return memory_limit() // 3
