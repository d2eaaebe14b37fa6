"""Cuts the space of all assignments into regions, most of which only one row reaches.

Rows in different regions are disjoint, and a model can be missing only from its own region. So
nothing has to compare all pairs of rows. A w counts as a 2 here.
"""

import bisect
import functools
import operator
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from allsat2_conformance._verify.slices import Masks, Slices, members

_SMALL_TANGLE = 128
_LEAST_ROWS_TO_PEEL = 200


class Region(NamedTuple):
    """The assignments that have the bits `values` at the positions `decided`."""

    decided: int
    values: int
    rows: list[int]


def partition(
    patterns: list[str], masks: Masks, width: int, check: Callable[[], None]
) -> list[Region]:
    """Regions that cover everything, each with all the rows that reach it."""
    fixed, ones = masks
    regions: list[Region] = []
    stack = [Region(0, 0, list(range(len(patterns))))]
    while stack:
        check()
        decided, values, rows = region = stack.pop()
        if len(rows) == 2 and (bits := _opposed(rows[0], rows[1], masks)):
            bit, (first, second) = bits & -bits, rows
            regions.append(Region(decided | bit, values | bit & ones[first], [first]))
            regions.append(Region(decided | bit, values | bit & ones[second], [second]))
            continue
        common = functools.reduce(operator.and_, map(fixed.__getitem__, rows), -1) & ~decided
        groups = defaultdict(list)
        for row in rows:
            groups[ones[row] & common].append(row)
        if len(groups) <= 1:
            halves = _split_tangle(region, patterns, width)
            (stack if halves else regions).extend(halves or [region])
            continue
        # The groups differ where all their rows are fixed: split on the first such place each time.
        keys = sorted(groups)
        ranges = [(decided, values, 0, len(keys))]
        while ranges:
            decided, values, low, high = ranges.pop()
            while high - low > 1:
                bit = 1 << ((keys[low] ^ keys[high - 1]).bit_length() - 1)
                middle = bisect.bisect_left(keys, keys[high - 1] & -bit, low, high)
                decided |= bit
                ranges.append((decided, values | bit, middle, high))
                high = middle
            group = groups[keys[low]]
            if len(group) == 1:
                regions.append(Region(decided, values, group))
            elif len(group) > max(_LEAST_ROWS_TO_PEEL, len(rows) * 7 // 8):
                stack += _peel(Region(decided, values, group), masks, width)
            else:
                stack.append(Region(decided, values, group))
    return regions


def _opposed(first: int, second: int, masks: Masks) -> int:
    return masks.fixed[first] & masks.fixed[second] & (masks.ones[first] ^ masks.ones[second])


def _peel(region: Region, masks: Masks, width: int) -> Iterator[Region]:
    """Where each split takes off only a few rows, split many times without a pass over the rest."""
    decided, values, rows = region
    slices = Slices(masks.take(rows), range(1, width + 1))
    rest = slices.everyone
    loose = {p: rest ^ slices[p + 1] ^ slices[-p - 1] for p in range(width) if not decided >> p & 1}
    before = None
    while before != rest and rest.bit_count() > len(rows) // 16:
        before = rest
        for place in [place for place, twos in loose.items() if not twos & rest]:
            del loose[place]
            sides = {1 << place: rest & slices[place + 1], 0: rest & slices[-place - 1]}
            if all(sides.values()):
                smaller, larger = sorted(sides, key=lambda side: sides[side].bit_count())
                decided |= 1 << place
                yield Region(
                    decided, values | smaller, [rows[at] for at in members(sides[smaller])]
                )
                values, rest = values | larger, sides[larger]
    yield Region(decided, values, [rows[at] for at in members(rest)])


def _split_tangle(region: Region, patterns: list[str], width: int) -> list[Region]:
    """Rows that no position separates cleanly. Those with a 2 at the best one go to both sides."""
    if len(region.rows) <= _SMALL_TANGLE:
        return []
    sample = [patterns[row] for row in region.rows[:: len(region.rows) // _SMALL_TANGLE]]
    text = "".join(sample)
    scores = [
        (text[place::width].count("0"), text[place::width].count("1"), place)
        for place in range(width)
    ]
    zeros, ones, place = max(
        scores, key=lambda s: min(s[:2]) - (len(sample) - s[0] - s[1]) / 2, default=(0, 0, 0)
    )
    if min(zeros, ones) == 0 or len(sample) - zeros - ones > 2 * min(zeros, ones):
        return []
    bit = 1 << place
    return [
        Region(
            region.decided | bit,
            region.values | value,
            [row for row in region.rows if patterns[row][place] != other],
        )
        for value, other in ((0, "1"), (bit, "0"))
    ]
