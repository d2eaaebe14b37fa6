"""d4 or Ganak in a child process that can be paused, and so loses no work between its turns."""

import contextlib
import threading
from collections.abc import Callable
from pathlib import Path

import psutil

from allsat2 import BackendError, TimeLimitError
from allsat2.plugin import ChildProcess, from_decimal
from allsat2_plugins._counters import in_child
from allsat2_plugins._counters.isolated import noticing_lack_of_memory

_JOBS = {"d4": in_child.d4_count, "ganak": in_child.ganak_count}


class Rival:
    """When its child has given a `count` or a `failure`, it sets the event `news`."""

    def __init__(self, name: str, news: threading.Event) -> None:
        self.count: int | None = None
        self.failure: Exception | None = None
        self._name = name
        self._news = news
        self._child = ChildProcess(name)
        self._process: psutil.Process | None = None
        self._waiter: threading.Thread | None = None

    def work(self, dimacs: Callable[[], Path], check: Callable[[], None]) -> None:
        """Start, or go on. It returns at once."""
        if self._process is not None:
            with contextlib.suppress(psutil.NoSuchProcess):
                self._process.resume()
            return
        path = dimacs()
        try:
            self._process = psutil.Process(self._child.call(in_child.start, check=check))
        except TimeLimitError:  # It is an OSError too.
            raise
        except (BackendError, OSError, psutil.Error) as error:
            self.failure = error
            return
        waiter = threading.Thread(target=self._wait, args=(path,), daemon=True)
        waiter.start()
        self._waiter = waiter

    def pause(self) -> None:
        if self._process is not None:
            with contextlib.suppress(psutil.NoSuchProcess):
                self._process.suspend()

    def resident_bytes(self) -> int:
        with contextlib.suppress(psutil.NoSuchProcess):
            return int(self._process.memory_info().rss) if self._process else 0
        return 0

    def close(self) -> None:
        if self._process is not None:
            with contextlib.suppress(psutil.NoSuchProcess):
                self._process.kill()
        if self._waiter is not None:
            self._waiter.join()
        self._child.close()

    def _wait(self, path: Path) -> None:
        try:
            with noticing_lack_of_memory():
                self.count = from_decimal(self._child.call(_JOBS[self._name], path))
        except Exception as error:
            self.failure = error
        self._news.set()
