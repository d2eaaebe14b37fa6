"""Which files an answer comes from, so that no writer overwrites them under any name or link."""

import contextlib
import os
import stat
from typing import Any, TypeAlias

# A file's device and inode. For one that has been read and closed, its size and time follow: a
# new file may get the inode of a deleted one.
Origin: TypeAlias = tuple[int, ...]
Origins: TypeAlias = tuple[Origin, ...]


def origins_of(file: Any, is_read_at_once: bool = False) -> Origins:
    """That of a path or an open file; none if it is no regular file."""
    with contextlib.suppress(OSError, ValueError, AttributeError, TypeError):
        is_path = isinstance(file, str | os.PathLike)
        status = os.stat(file if is_path else file.fileno())  # noqa: PTH116
        if stat.S_ISREG(status.st_mode) and status.st_ino:  # Some file systems have no inodes.
            state = (status.st_size, status.st_mtime_ns) if is_read_at_once else ()
            return ((status.st_dev, status.st_ino, *state),)
    return ()


def is_among(file: object, origins: Origins) -> bool:
    if not origins:
        return False
    return not {*origins_of(file), *origins_of(file, is_read_at_once=True)}.isdisjoint(origins)
