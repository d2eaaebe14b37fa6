"""The hidden files in which shards grow until they are whole.

A writer that is killed cannot remove its own. So each holds a lock, which ends with its process,
and whoever uses the folder removes those that are not locked.
"""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO

_SCRATCH_NAME = re.compile(r"\.shard-[0-9]+-of-[0-9]+\.jsonl\.[0-9a-f]{12}")


@contextlib.contextmanager
def scratch_for(shard: Path) -> Iterator[IO[bytes]]:
    """A new file, which gets the shard's name if all goes well."""
    scratch = shard.with_name(f".{shard.name}.{os.urandom(6).hex()}")
    try:
        with scratch.open("xb", buffering=0) as file:
            _lock(file)
            yield file
            if sys.platform == "win32":
                file.close()  # There an open file can be neither renamed nor removed.
            scratch.replace(shard)
    except OSError as error:
        error.filename = str(shard)
        raise
    finally:
        scratch.unlink(missing_ok=True)


@contextlib.contextmanager
def without_dead_scratch(folder: Path) -> Iterator[None]:
    """Clears up after earlier runs, and however this one ends, after its own workers."""
    _remove_dead_scratch(folder)
    try:
        yield
    finally:
        _remove_dead_scratch(folder)


def _remove_dead_scratch(folder: Path) -> None:
    for path in folder.glob(".shard-*"):
        if _SCRATCH_NAME.fullmatch(path.name):
            with contextlib.suppress(OSError):
                with path.open("r+b") as file:
                    is_dead = _lock(file)
                if is_dead:
                    path.unlink()


def _lock(file: IO[bytes]) -> bool:
    """False only if another has the lock. Some file systems have no locks."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True
