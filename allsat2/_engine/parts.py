"""Cuts the rows of a run into parts, each a stretch from one row up to another.

Search trees are lopsided, so parts are made of subtrees of bounded size, which a cursor skips.
"""

import functools
import itertools
import zlib
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import _allsat2_tuning as _tuning
from allsat2._support.errors import BackendError
from allsat2.plugin._cursor import Cursor

Shard: TypeAlias = tuple[int, int]


class Part(NamedTuple):
    start: str
    stop: str | None
    """The first row of the next part."""

    def require_reached(self, cursor: Cursor) -> None:
        """A cursor that has listed the part and is elsewhere has lost or repeated rows."""
        if cursor.pattern != self.stop:
            raise BackendError("the backend's cursor did not stop at the row that it was given")


class Pacer:
    """Sizes parts by how the last ones went. The rows and their order do not depend on it."""

    def __init__(self, scout: Cursor) -> None:
        self._scout = scout
        self._usual_skips = max(
            _tuning.LEAST_USUAL_SKIPS, scout.subtrees_per_shard // _tuning.PARTS_IN_A_SHARD
        )
        self._size = _tuning.FIRST_SUBTREE_SIZE
        self._skips = float(self._usual_skips)

    def parts(self) -> Iterator[Part]:
        while self._scout.pattern is not None:
            yield _next_part(self._scout, self._size, round(self._skips))

    def observe(self, load: float) -> None:
        """`load` is a part's work over the work that is aimed at.

        It changes the number of skips. Once that strays far from the usual, the size changes.
        """
        self._skips /= min(max(load, _tuning.LEAST_LOAD), _tuning.MOST_LOAD) ** _tuning.DAMPING
        step = 1 + self._size // _tuning.SIZE_STEPS
        if self._skips > 2 * self._usual_skips:
            self._size, self._skips = self._size + step, self._skips * _tuning.FEWER_SKIPS
        elif self._skips < self._usual_skips / 2:
            self._size, self._skips = max(0, self._size - step), self._usual_skips / 2


def shard_parts(scout: Cursor, shard: Shard, start: str | None) -> Iterator[Part]:
    """The parts of one shard, from the row `start` on. Every shard works out the same parts.

    The subtrees are dealt in rounds, one to each shard.
    """
    index, shards = shard
    size = _largest_size_with(scout, shards * scout.subtrees_per_shard)
    resumed = None
    if start is not None:
        scout.seek(start)
        resumed = _next_part(scout, size, 1)
    scout.seek(None)
    passed = 0
    for round_number in itertools.count():
        # Dealing strictly in turn would give a shard the same kind of subtree every time.
        own = round_number * shards + (index + zlib.crc32(b"%d" % round_number)) % shards
        scout.skip_many(size, own - passed)
        if scout.pattern is None:
            return
        part, passed = _next_part(scout, size, 1), own + 1
        if resumed is None:
            yield part
        elif part.stop == resumed.stop:  # The parts before this one are done.
            yield resumed
            resumed = None


def _next_part(scout: Cursor, size: int, skips: int) -> Part:
    start = scout.pattern
    scout.skip_many(size, skips)
    if start is None or scout.pattern == start:
        raise BackendError("the backend's cursor does not move on")
    return Part(start, scout.pattern)


def _largest_size_with(scout: Cursor, subtrees: int) -> int:
    """The largest size that gives more than so many subtrees; 0 if none does."""

    @functools.cache
    def is_enough(size: int) -> bool:
        scout.seek(None)
        return size == 0 or scout.skip_many(size, subtrees) == subtrees

    # Doubling steps from the top, where a try is cheap, and then bisection.
    too_large, step = scout.size + 1, 2
    while not is_enough(enough := max(0, too_large - step)):
        too_large, step = enough, 2 * step
    while too_large - enough > 1:
        middle = (enough + too_large) // 2
        enough, too_large = (middle, too_large) if is_enough(middle) else (enough, middle)
    return enough
