"""Shares the cores among counters, in turns of growing length, until one has the count.

The leader runs in this thread. Its check is where turns change, and where it waits for its own.
The clock decides who answers, but not what.

At first all get alike, as any may be done at once. Later the rivals get the shares that they ask
for, unless the leader's own progress shows that it will soon be done.
"""

import bisect
import contextlib
import time
from collections.abc import Generator
from typing import Any

import psutil

import _allsat2_tuning as _tuning
from allsat2._support.errors import BackendError, CrashError, warn
from allsat2._support.memory import memory_limit
from allsat2._support.stopping import Check
from allsat2._support.threads import Bell
from allsat2.plugin._dispatch import Bid
from allsat2.plugin._rival import Rival


def count_by_the_clock(
    leader: Bid, turns: Generator[int, Check, Any], share: int, others: list[Bid]
) -> tuple[Bid, Any]:
    """The winner and its count. A leader with a `share` above 1 is the only favourite."""
    with contextlib.ExitStack() as on_exit:
        news = Bell()
        others = [] if Rival.is_this_process else others
        rivals = [on_exit.enter_context(contextlib.closing(Rival(bid, news))) for bid in others]
        clock = _Clock(leader, share, rivals, news)
        try:
            try:
                return leader, _count_of(leader, turns, clock.wait_for_the_leader)
            except (MemoryError, BackendError) as error:
                clock.leave(leader.backend.name, error)
                clock.wait_for_the_leader()
                raise
        except _AnsweredError as answered:
            return answered.rival.bid, answered.rival.count


def _count_of(leader: Bid, turns: Generator[int, Check, Any], check: Check) -> Any:
    try:
        while True:
            turns.send(check)
    except StopIteration as end:
        if end.value is None:
            raise BackendError(f"{leader.backend.name} has given up") from None
        return end.value


class _AnsweredError(BaseException):
    """Ends the leader's search. It is no `Exception`, so that the leader gets no blame."""

    def __init__(self, rival: Rival) -> None:
        self.rival = rival


class _Clock:
    def __init__(self, leader: Bid, share: int, rivals: list[Rival], news: Bell) -> None:
        self._problem = leader.problem
        self._leader, self._share = leader.backend.name, share
        self._news = news
        self._rivals = {rival.bid.backend.name: rival for rival in rivals if rival.share}
        self._most_bytes = memory_limit() * _tuning.MEMORY_FOR_A_RACE
        self._this_process = psutil.Process()
        self._turn_seconds = _tuning.FIRST_TURN_SECONDS
        self._used = dict.fromkeys([self._leader, *self._rivals], 0.0)  # in seconds
        self._working = [self._leader]
        self._turn_start = time.monotonic()
        self._wishes = {name: one.share for name, one in self._rivals.items() if share == 1}
        self._seconds = 0.0  # of all turns so far
        self._done = 0.0
        self._history = [(0.0, 0.0)]  # the leader's seconds and its share done, after each turn
        self._report()

    def wait_for_the_leader(self, done: float = 0) -> None:
        """Returns when it is the leader's turn, or when nobody is left.

        The leader may say about which share of its work is `done`.
        """
        self._done = max(self._done, done)
        while True:
            self._problem.check()
            self._hear_rivals()
            self._keep_within_memory()
            is_over = time.monotonic() >= self._turn_start + self._turn_seconds
            if is_over or not self._used.keys() >= set(self._working):
                self._change_turns()
            if self._leader in self._working or not self._used:
                return
            self._news.wait(_tuning.SECONDS_BETWEEN_LOOKS_AT_RIVALS)

    def leave(self, name: str, failure: Exception) -> None:
        del self._used[name]
        if rival := self._rivals.pop(name, None):
            rival.close()
        is_full = isinstance(failure, CrashError) and failure.is_out_of_memory
        why = (
            f"{name} ran out of memory" if is_full or isinstance(failure, MemoryError) else failure
        )
        if self._used:
            warn(f"{why}; going on without it")

    def _hear_rivals(self) -> None:
        for name, rival in list(self._rivals.items()):
            if rival.count is not None:
                raise _AnsweredError(rival)
            if rival.failure is not None:
                self.leave(name, rival.failure)

    def _keep_within_memory(self) -> None:
        """A rival takes what it likes, and keeps it while it is paused."""
        sizes = {name: rival.resident_bytes() for name, rival in self._rivals.items()}
        others = sum(sizes.values())
        if others > 0 and others + self._this_process.memory_info().rss > self._most_bytes:
            self.leave(max(sizes, key=sizes.__getitem__), MemoryError())

    def _change_turns(self) -> None:
        """Those that have had the least for their share come next."""
        longest = self._turn_seconds + _tuning.MOST_OVERTIME_SECONDS
        seconds = min(time.monotonic() - self._turn_start, longest)
        self._seconds += seconds
        if self._leader in self._working:
            self._history.append((self._history[-1][0] + seconds, self._done))
        for name in self._used.keys() & self._working:
            self._used[name] += seconds
        before = self._working
        self._working = sorted(self._used, key=self._debt)[: self._problem.jobs]
        for name, rival in self._rivals.items():
            if name in before and name not in self._working:
                rival.pause()
        for name, rival in self._rivals.items():
            if name in self._working and name not in before:
                rival.work()
        self._report()
        self._turn_start = time.monotonic()  # Only now, as starting a child is no part of its turn.
        self._turn_seconds *= _tuning.GROWTH_OF_TURNS

    def _debt(self, name: str) -> float:
        """The leader gets its whole share of the first turn before any rival starts."""
        head_start = 0 if name == self._leader else _tuning.FIRST_TURN_SECONDS
        return (self._used[name] + head_start) / self._share_of(name)

    def _share_of(self, name: str) -> int:
        if self._is_leader_nearly_done():
            return _tuning.SHARE_NEAR_THE_END if name == self._leader else 1
        if name == self._leader:
            return self._share
        return 1 if self._seconds < _tuning.SECONDS_OF_EQUAL_TURNS else self._wishes.get(name, 1)

    def _is_leader_nearly_done(self) -> bool:
        """By its pace in the later half of its time."""
        seconds, done = self._history[-1]
        halfway = bisect.bisect(self._history, (seconds / 2, 1)) - 1
        earlier, done_earlier = self._history[halfway]
        if earlier == 0 or self._leader not in self._used:
            return False
        horizon = _tuning.HORIZON_OF_A_FORECAST * self._seconds
        return (1 - done) * (seconds - earlier) < (done - done_earlier) * horizon

    def _report(self) -> None:
        working = [name for name in self._used if name in self._working]
        self._problem.report(f"{', '.join(working)} {'is' if len(working) == 1 else 'are'} working")
