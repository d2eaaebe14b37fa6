"""Cuts the rows of a run into parts, each a stretch from one row up to another."""

import functools
import itertools
import zlib
from collections.abc import Iterator
from typing import TypeAlias

from allsat2.plugin._cursor import Cursor

Part: TypeAlias = tuple[str, str | None]
Shard: TypeAlias = tuple[int, int]


class Pacer:
    """Sizes parts by how the last ones went. The rows and their order do not depend on it."""

    def __init__(self, skips: int) -> None:
        self._usual_skips = skips
        self._size = 4
        self._skips = float(self._usual_skips)

    def parts(self, scout: Cursor) -> Iterator[Part]:
        while (start := scout.pattern) is not None:
            scout.skip(self._size, round(self._skips))
            yield start, scout.pattern

    def observe(self, load: float) -> None:
        """`load` is a part's work over the work that is aimed at.

        It comes several parts late, so the steps are small. A part is made of many skips, because
        subtrees of one size differ a lot.
        """
        self._skips *= min(max(load, 0.03), 10) ** -0.12
        step = 1 + self._size // 32
        if self._skips > 2 * self._usual_skips:
            self._size, self._skips = self._size + step, self._skips * 0.7
        elif self._skips < self._usual_skips / 2:
            self._size, self._skips = max(0, self._size - step), self._usual_skips / 2


def shard_parts(scout: Cursor, shard: Shard, start: str | None) -> Iterator[Part]:
    """The parts of one shard, from the row `start` on. Every shard works out the same parts.

    Trees are lopsided, so the parts are subtrees of bounded size, many more than there are shards.
    """
    index, shards = shard
    size = _largest_size_with(scout, shards * scout.skips_for_evenness)
    if start is not None:
        scout.seek(start)
        scout.skip(size, 1)
    first_stop = scout.pattern
    scout.seek(None)
    place = 0
    for round_number in itertools.count():
        # Dealing strictly in turn would give a shard the same kind of subtree every time.
        own = round_number * shards + (index + zlib.crc32(b"%d" % round_number)) % shards
        scout.skip(size, own - place)
        if (first := scout.pattern) is None:
            return
        scout.skip(size, 1)
        place = own + 1
        if start is None:
            yield first, scout.pattern
        elif scout.pattern == first_stop:
            yield start, first_stop
            start = None


def _largest_size_with(scout: Cursor, parts: int) -> int:
    """The largest size that gives so many parts; 0 if none does."""

    @functools.cache
    def is_enough(size: int) -> bool:
        scout.seek(None)
        return size == 0 or scout.skip(size, parts) == parts

    # From the top, where a try is cheap.
    too_large, step = scout.size + 1, 2
    while not is_enough(enough := max(0, too_large - step)):
        too_large, step = enough, 2 * step
    while too_large - enough > 1:
        middle = (enough + too_large) // 2
        enough, too_large = (middle, too_large) if is_enough(middle) else (enough, middle)
    return enough
