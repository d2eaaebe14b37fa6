"""The minimal or maximal models among some rows."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from allsat2.plugin import Block


def extreme_patterns(
    blocks: Iterable[Block], only: str, check: Callable[[], None]
) -> Iterator[str]:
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
    kept_so_far = 0
    having: list[int] = []  # by position, a bit for each kept model, set if that has a 1 there
    for size in sorted(by_size):
        kept, everyone = [], (1 << kept_so_far) - 1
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
            kept_so_far += len(kept)
