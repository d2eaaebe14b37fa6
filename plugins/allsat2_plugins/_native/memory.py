"""How much memory a cache and a diagram may take.

The size of the cache shapes a diagram, and so the rows and samples that come from it. So only a
count, which has one answer, fits its cache to the machine. Where a diagram does not fit, it fails.
"""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import _allsat2_tuning as _tuning
from allsat2 import InputError
from allsat2.plugin import Problem, memory_limit

_BEYOND_ANY_MEMORY = 1 << 60


class _NoRoomError(MemoryError):
    advice = "the diagram and its cache do not fit; --option cache_mb=MB sets a smaller cache"


def cache_bytes(problem: Problem) -> int:
    if (given := problem.options.get("cache_mb")) is None:
        wanted, most = _tuning.CACHE_BYTES, memory_limit() // 4
    else:
        wanted, most = int(min(_megabytes(given) * 1e6, _BEYOND_ANY_MEMORY)), memory_limit()
    return min(wanted, most) if problem.task == "count" else wanted


def most_diagram_bytes(is_a_try: bool = False) -> int:
    """A diagram briefly takes twice its size when it grows, and the cache needs room too.

    After a try that outgrows this, another method takes over, so there it is the same everywhere.
    """
    return _tuning.MOST_BYTES_IN_A_TRY if is_a_try else memory_limit() // 3


@contextlib.contextmanager
def within_the_machine() -> Iterator[Callable[[], None]]:
    """Gives a check for building a diagram, which raises before the machine's memory is full."""
    watched_from = time.monotonic() + _tuning.SECONDS_UNWATCHED
    most_held = 0.0

    def check() -> None:
        nonlocal most_held
        if time.monotonic() >= watched_from:
            held = _held_bytes()
            most_held = most_held or held + _tuning.MOST_GROWTH * memory_limit()
            if held > most_held:
                raise MemoryError

    try:
        yield check
    except MemoryError as error:
        raise _NoRoomError from error


def _held_bytes() -> int:
    try:
        import psutil
    except ImportError:  # Under a limit, there may be no room left to load it.
        return 0
    return int(psutil.Process().memory_info().rss)


def _megabytes(given: Any) -> float:
    try:
        megabytes = float(given)
    except (TypeError, ValueError):
        megabytes = math.nan
    if math.isnan(megabytes) or megabytes < 0:
        raise InputError(f"the option cache_mb is a number of megabytes, not {given!r}")
    return megabytes
