"""Shares the cores among counters, in turns of growing length, until one has the count.

Our counter runs in this thread. Its check is where turns change, and where it waits for its own.
The clock decides who answers, but not what.
"""

import contextlib
import functools
import threading
import time
import warnings
from collections.abc import Iterable

import psutil

from allsat2 import AllSatWarning
from allsat2.plugin import memory_limit
from allsat2_plugins._counters.isolated import dimacs_file
from allsat2_plugins._counters.prepared import Prepared
from allsat2_plugins.portfolio.rival import Rival

_FIRST_TURN_SECONDS = 0.1
_GROWTH_IN_A_TURN = 1.05
_SECONDS_BETWEEN_CHECKS = 0.02
_MOST_OVERTIME = 1  # Beyond so many seconds, all were stopped by Ctrl-Z.
# Beyond this share of the memory for all together, the largest rival has to go.
_MOST_MEMORY = 0.8


def count_by_turns(
    prepared: Prepared, ours: str, our_share: int, rivals: Iterable[str]
) -> tuple[int, str]:
    """The count, and who gave it. Each rival has a share of 1."""
    with contextlib.ExitStack() as on_exit:
        turns = _Turns(prepared, ours, our_share, rivals, on_exit)
        try:
            with contextlib.suppress(MemoryError):
                return prepared.count(lambda steps: turns.wait_for_ours()), ours
            turns.leave(ours, MemoryError())
            turns.wait_for_ours()
        except _AnsweredError as answer:
            return prepared.lift_count(answer.count), answer.name
    raise MemoryError


class _AnsweredError(Exception):
    """Ends our counter's search, as a rival was quicker."""

    def __init__(self, name: str, count: int) -> None:
        self.name, self.count = name, count


class _Turns:
    def __init__(
        self,
        prepared: Prepared,
        ours: str,
        our_share: int,
        rivals: Iterable[str],
        on_exit: contextlib.ExitStack,
    ) -> None:
        self._problem = prepared.problem
        self._ours, self._our_share = ours, our_share
        self._news = threading.Event()
        self._rivals = {name: Rival(name, self._news) for name in rivals}
        # The file is written when the first rival starts, and must outlast them all.
        files = on_exit.enter_context(contextlib.ExitStack())
        self._dimacs = functools.cache(lambda: files.enter_context(dimacs_file(prepared)))
        for rival in self._rivals.values():
            on_exit.callback(rival.close)
        self._most_bytes = memory_limit() * _MOST_MEMORY
        self._this_process = psutil.Process()
        # The seconds that each has worked, over its share. Ours gets its whole share first.
        self._clocks = {ours: 0.0} | dict.fromkeys(self._rivals, _FIRST_TURN_SECONDS)
        self._working = [ours]
        self._turn_start = time.monotonic()
        self._turn_seconds = _FIRST_TURN_SECONDS
        self._report()

    def wait_for_ours(self) -> None:
        """Returns when it is our turn, or when nobody is left."""
        while True:
            self._problem.check()
            self._news.clear()
            self._hear_rivals()
            self._keep_within_memory()
            is_over = time.monotonic() >= self._turn_start + self._turn_seconds
            if is_over or not self._clocks.keys() >= set(self._working):
                self._change_turns()
            if self._ours in self._working or not self._clocks:
                return
            self._news.wait(_SECONDS_BETWEEN_CHECKS)

    def leave(self, name: str, failure: Exception) -> None:
        del self._clocks[name]
        if rival := self._rivals.pop(name, None):
            rival.close()
        if self._clocks:
            why = f"{name} ran out of memory" if isinstance(failure, MemoryError) else failure
            warnings.warn(f"{why}; going on without it", AllSatWarning, stacklevel=1)

    def _hear_rivals(self) -> None:
        for name, rival in list(self._rivals.items()):
            if rival.count is not None:
                raise _AnsweredError(name, rival.count)
            if rival.failure is not None:
                self.leave(name, rival.failure)

    def _keep_within_memory(self) -> None:
        """Our own cache has a bound, but a rival takes what it likes, and keeps it while paused."""
        sizes = {name: rival.resident_bytes() for name, rival in self._rivals.items()}
        others = sum(sizes.values())
        if others > 0 and others + self._this_process.memory_info().rss > self._most_bytes:
            self.leave(max(sizes, key=sizes.__getitem__), MemoryError())

    def _change_turns(self) -> None:
        """Those whose clocks are furthest behind come next."""
        seconds = min(time.monotonic() - self._turn_start, self._turn_seconds + _MOST_OVERTIME)
        for name in self._clocks.keys() & self._working:
            self._clocks[name] += seconds / (self._our_share if name == self._ours else 1)
        before = self._working
        self._working = sorted(self._clocks, key=self._clocks.__getitem__)[: self._problem.jobs]
        self._report()
        for name, rival in self._rivals.items():
            if name in before and name not in self._working:
                rival.pause()
        for name, rival in self._rivals.items():
            if name in self._working and name not in before:
                rival.work(self._dimacs, self._problem.check)
        self._turn_start = time.monotonic()  # Only now, as starting a child is no part of its turn.
        self._turn_seconds *= _GROWTH_IN_A_TURN

    def _report(self) -> None:
        working = [name for name in self._clocks if name in self._working]
        self._problem.report(f"{', '.join(working)} {'is' if len(working) == 1 else 'are'} working")
