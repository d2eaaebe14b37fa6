"""How much memory this process can hope for.

Linux kills a process that takes too much instead of refusing it, so large structures ask first.
"""

import contextlib
import functools
import os
import sys
from pathlib import Path

from allsat2._support.digits import approximate
from allsat2._support.errors import InputError

_ASSUMED_BYTES = 8 << 30
_CONTAINER_LIMITS = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]


def memory_limit() -> int:
    if sys.platform == "win32":
        return _machine_limit()
    import resource

    own_limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return min(own_limit, _machine_limit()) if own_limit > 0 else _machine_limit()


def require_room(size: int, what: str) -> None:
    """Refuse at once what would only fill the memory. `size` is a lower bound, in bytes."""
    if size > memory_limit():
        needed, there = (approximate(number >> 20) for number in (size, memory_limit()))
        raise InputError(f"{what} would take at least {needed} MiB of memory; there are {there}")


@functools.cache
def _machine_limit() -> int:
    """Reading it takes longer than counting a small formula."""
    limits = [_physical_bytes()]
    for name in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(name).read_bytes()))
    return min((limit for limit in limits if limit > 0), default=_ASSUMED_BYTES)


def _physical_bytes() -> int:
    if hasattr(os, "sysconf"):  # It spares the import.
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    import psutil

    return int(psutil.virtual_memory().total)
