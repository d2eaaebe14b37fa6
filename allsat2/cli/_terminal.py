"""Everything that a command says on stderr."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable

_QUIET_SECONDS = 0.3


class StatusLine:
    """A line of progress that is redrawn in place on a terminal, and the messages around it."""

    def __init__(self, wanted: bool) -> None:
        self.enabled = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._start = time.monotonic()
        self._shown_width = 0
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def show(self, describe: Callable[[], str]) -> None:
        if not self.enabled or self.seconds < _QUIET_SECONDS:
            return
        with self._lock, contextlib.suppress(OSError):
            text = describe()[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            _write("\r" + text.ljust(self._shown_width))
            self._shown_width = len(text)

    def say(self, message: str) -> None:
        self.close()
        _write(f"allsat2: {printable(message)}\n")

    def close(self) -> None:
        with self._lock:
            if self._shown_width:
                _write("\r" + " " * self._shown_width + "\r")
                self._shown_width = 0


def printable(text: str) -> str:
    """Escape what a terminal would act on: file names and plugins' messages can hold anything."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _write(text: str) -> None:
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            sys.stderr.write(text)
            sys.stderr.flush()
