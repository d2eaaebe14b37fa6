"""A copy of what an output file held, to put back if the run ends with an error.

The output cannot grow under another name instead: `--resume` must find it after `kill -9`, and
renaming would break links.
"""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

_MOST_BYTES = 1 << 28  # Copying more would hold up the run, and might fill the disk.


@contextlib.contextmanager
def old_content_of(name: str) -> Iterator[Callable[[], bool]]:
    """Gives a function that puts it back, and says whether it could."""
    path = Path(name)
    with contextlib.ExitStack() as stack:
        copy, status = None, path.stat()
        if status.st_size <= _MOST_BYTES:
            with contextlib.suppress(OSError), path.open("rb") as old:
                scratch = stack.enter_context(tempfile.TemporaryFile(buffering=0))
                shutil.copyfileobj(old, scratch)
                copy = scratch if scratch.tell() == status.st_size else None

        def put_back() -> bool:
            if copy is None:
                return False
            try:
                copy.seek(0)
                with path.open("wb") as file:
                    shutil.copyfileobj(copy, file)
            except OSError:
                return False
            with contextlib.suppress(OSError):  # Only its owner may.
                os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
            return True

        yield put_back
