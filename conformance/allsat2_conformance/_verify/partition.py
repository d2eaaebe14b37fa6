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

# A tangle is some rows that no position separates cleanly. A small one is left as it is.
_SMALL_TANGLE = 128
# A group that keeps most of its region's rows is peeled, until few of them are left.
_LEAST_ROWS_TO_PEEL = 200
_MOST, _FEW = 7 / 8, 1 / 16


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
            first, second = rows
            bit = bits & -bits  # the lowest
            regions.append(Region(decided | bit, values | bit & ones[first], [first]))
            regions.append(Region(decided | bit, values | bit & ones[second], [second]))
            continue
        # Group the rows by their values where all of them have a 0 or a 1.
        common = functools.reduce(operator.and_, map(fixed.__getitem__, rows), -1) & ~decided
        groups = defaultdict(list)
        for row in rows:
            groups[ones[row] & common].append(row)
        if len(groups) <= 1:
            if halves := _split_tangle(region, patterns, width):
                stack += halves
            else:
                regions.append(region)
            continue
        # Halve each range of the sorted keys at the highest bit in which its ends differ.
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
            elif len(group) > max(_LEAST_ROWS_TO_PEEL, len(rows) * _MOST):
                stack += _peel(Region(decided, values, group), masks, width)
            else:
                stack.append(Region(decided, values, group))
    return regions


def _opposed(first: int, second: int, masks: Masks) -> int:
    """The positions at which one row has a 0 and the other a 1."""
    return masks.fixed[first] & masks.fixed[second] & (masks.ones[first] ^ masks.ones[second])


def _peel(region: Region, masks: Masks, width: int) -> Iterator[Region]:
    """Where each split takes off only a few rows, split many times without a pass over the rest."""
    decided, values, rows = region
    slices = Slices(masks.take(rows), range(1, width + 1))
    rest = slices.everyone
    # For each open position, the rows that have a 2 there.
    loose = {p: rest ^ slices[p + 1] ^ slices[-p - 1] for p in range(width) if not decided >> p & 1}
    before = None
    while before != rest and rest.bit_count() > len(rows) * _FEW:
        before = rest
        for place in [place for place, twos in loose.items() if not twos & rest]:
            del loose[place]
            sides = {1 << place: rest & slices[place + 1], 0: rest & slices[-place - 1]}
            if all(sides.values()):
                smaller, larger = sorted(sides, key=lambda side: sides[side].bit_count())
                decided |= 1 << place
                peeled = [rows[at] for at in members(sides[smaller])]
                yield Region(decided, values | smaller, peeled)
                values, rest = values | larger, sides[larger]
    yield Region(decided, values, [rows[at] for at in members(rest)])


def _split_tangle(region: Region, patterns: list[str], width: int) -> list[Region]:
    """Split where the sides are most even. Rows with a 2 there go to both, so they must be few."""
    if len(region.rows) <= _SMALL_TANGLE:
        return []
    sample = [patterns[row] for row in region.rows[:: len(region.rows) // _SMALL_TANGLE]]
    text = "".join(sample)
    best_score, best = 0.0, None
    for place in range(width):
        zeros, ones = (text[place::width].count(symbol) for symbol in "01")
        score = min(zeros, ones) - (len(sample) - zeros - ones) / 2
        if min(zeros, ones) > 0 and score >= 0 and (best is None or score > best_score):
            best_score, best = score, place
    if best is None:
        return []
    decided, values, rows = region
    bit = 1 << best
    return [
        Region(decided | bit, values, [row for row in rows if patterns[row][best] != "1"]),
        Region(decided | bit, values | bit, [row for row in rows if patterns[row][best] != "0"]),
    ]
