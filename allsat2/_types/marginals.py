"""In how many models each position is 1: exactly, or as a share of fixed size."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol

from allsat2._support.errors import TooFewModelsError
from allsat2._types.block import Block
from allsat2._types.row import Row, shape_of

if TYPE_CHECKING:
    from fractions import Fraction


class Marginals(Protocol):
    """As in `Diagram`."""

    def count(self) -> int: ...

    def true_counts(self) -> list[int]: ...

    def log_shares(self) -> list[tuple[float, float]]: ...


def backbone_of(found: Marginals, variables: Sequence[int]) -> list[int]:
    if found.count() == 0:
        raise TooFewModelsError(0)
    shares = zip(variables, found.log_shares(), strict=True)
    return [v if zero < one else -v for v, (zero, one) in shares if -math.inf in (zero, one)]


def log_shares_of(true_counts: Sequence[int], count: int) -> list[tuple[float, float]]:
    def log_share(models: int) -> float:
        return math.log2(models) - math.log2(count) if models else -math.inf

    distinct = {id(ones): ones for ones in true_counts}
    shares = {key: (log_share(count - ones), log_share(ones)) for key, ones in distinct.items()}
    return [shares[id(ones)] for ones in true_counts]


class ExactMarginals:
    def __init__(self, count: int, true_counts: list[int]) -> None:
        self._count = count
        self._totals = true_counts

    def count(self) -> int:
        return self._count

    def true_counts(self) -> list[int]:
        return self._totals

    def log_shares(self) -> list[tuple[float, float]]:
        return log_shares_of(self._totals, self._count)


class WeightedMarginals(ExactMarginals):
    """Its numbers are weights in a `unit`, which spares reducing a long fraction for each."""

    def __init__(self, total: int, true_totals: list[int], unit: "Fraction") -> None:
        super().__init__(total, true_totals)
        self.unit = unit


class RowMarginals(ExactMarginals):
    """One pass over some rows, which are not kept.

    A count can have a bit for each position. So positions that are alike in all rows, as most are
    in a few wide rows, share one integer object, and each sum is worked out once.
    """

    def __init__(self, blocks: Iterable[Block], width: int) -> None:
        super().__init__(0, [0] * width)
        for block in blocks:
            self._count += block.count()
            by_dont_cares = defaultdict(list)
            has_wildcards = False
            for pattern in block.patterns():
                if "w" in pattern:
                    has_wildcards = True
                else:
                    by_dont_cares[pattern.count("2")].append(pattern)
            for dont_cares, patterns in by_dont_cares.items():
                self._add(_true_counts_in_plain(patterns, dont_cares))
            for row in block if has_wildcards else ():
                if "w" in row.pattern:
                    self._add(_true_counts_in_wild(row))

    def _add(self, more: list[int]) -> None:
        totals = self._totals or [0] * len(more)
        keys = list(zip(map(id, totals), map(id, more), strict=True))
        pairs = dict(zip(keys, zip(totals, more, strict=True), strict=True))
        sums = {key: total + added for key, (total, added) in pairs.items()}
        self._totals = list(map(sums.__getitem__, keys))


def _true_counts_in_plain(patterns: list[str], dont_cares: int) -> list[int]:
    """Each of the rows has so many don't-cares, and a 2 is true in half of its models."""
    text, width = "".join(patterns), len(patterns[0])
    columns = (text[position::width] for position in range(width))
    halves = [2 * column.count("1") + column.count("2") for column in columns]
    models = {number: number << dont_cares >> 1 for number in set(halves)}
    return list(map(models.__getitem__, halves))


def _true_counts_in_wild(row: Row) -> list[int]:
    pattern, bonds = shape_of(row)
    count, shares = row.count, bonds.true_shares()
    by_symbol = {"0": 0, "1": count, "2": count // 2}
    distinct = {id(share): share for share in shares.values()}
    models = {key: count // total * ones for key, (ones, total) in distinct.items()}
    return [
        models[id(shares[variable])] if symbol == "w" else by_symbol[symbol]
        for variable, symbol in zip(row.variables, pattern, strict=True)
    ]
