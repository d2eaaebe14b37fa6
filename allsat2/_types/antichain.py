"""The minimal or maximal models among some rows."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from allsat2._support.stopping import Check
from allsat2._types.block import Block
from allsat2._types.selection import Only


def extreme_patterns(blocks: Iterable[Block], only: Only, check: Check) -> Iterator[str]:
    """The rows have no wildcards. Each has one model that may be extreme, and those are compared.

    What follows is said of the minimal ones. For the maximal ones, swap 0 and 1.
    """
    low, high = "01" if only == "minimal" else "10"
    by_size = defaultdict(list)
    for block in blocks:
        check()
        for pattern in block.patterns():
            by_size[pattern.count(high)].append(pattern.replace("2", low))
    as_bits = str.maketrans(low + high, "01")
    everyone = 0  # a bit for each model that is kept
    having: list[int] = []  # by position, the bits of those with a 1 there
    for size in sorted(by_size):
        kept = []
        for pattern in by_size.pop(size):
            check()
            not_below = 0
            for bits in itertools.compress(having, map(low.__eq__, pattern)):
                not_below |= bits
            if not_below == everyone:
                kept.append(pattern)
        if kept:
            yield from kept
            text, width = "".join(kept).translate(as_bits), len(kept[0])
            columns = zip(having or [0] * width, range(width), strict=True)
            having = [bits << len(kept) | int(text[at::width], 2) for bits, at in columns]
            everyone = (everyone + 1 << len(kept)) - 1
