"""Everything that a command says on stderr."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable

from allsat2._support.errors import printable

_QUIET_SECONDS = 0.3  # A run that is over sooner shows no progress.
_ASSUMED_COLUMNS = 80


class StatusLine:
    """A line of progress that is redrawn in place on a terminal, and the messages around it."""

    def __init__(self) -> None:
        self.enabled = sys.stderr is not None and sys.stderr.isatty()
        self._start = time.monotonic()
        self._shown_width = 0
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def show(self, describe: Callable[[], str]) -> None:
        with self._lock, contextlib.suppress(OSError):
            if not self.enabled or self.seconds < _QUIET_SECONDS:
                return
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or _ASSUMED_COLUMNS
            text = describe()[: columns - 1]  # A full line would wrap.
            _write("\r" + text.ljust(self._shown_width))
            self._shown_width = len(text)

    def say(self, message: str, *more_lines: str) -> None:
        with self._lock:
            self._erase()
            _write("".join(f"{printable(line)}\n" for line in (f"allsat2: {message}", *more_lines)))

    def disable(self) -> None:
        self.enabled = False
        self.close()

    def close(self) -> None:
        with self._lock:
            self._erase()

    def _erase(self) -> None:
        if self._shown_width:
            _write("\r" + " " * self._shown_width + "\r")
            self._shown_width = 0


def _write(text: str) -> None:
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            sys.stderr.write(text)
            sys.stderr.flush()
