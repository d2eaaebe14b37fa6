"""The models of a formula, numbered, so that they can be counted, drawn and queried."""

from __future__ import annotations

import abc
import bisect
import itertools
from collections.abc import Iterable, Sequence

from allsat2._types.block import Block, PatternList, RowList
from allsat2._types.row import Row
from allsat2._types.row_members import member_at, rank_in, restrict, true_counts_in


class Diagram(abc.ABC):
    """A one-to-one numbering of some models by 0..count() - 1.

    Patterns have a position for each variable of the problem that the diagram came from.
    """

    @abc.abstractmethod
    def count(self) -> int: ...

    @abc.abstractmethod
    def models_at(self, ranks: Sequence[int]) -> Block:
        """The models with these numbers, each as a row of 0 and 1."""

    @abc.abstractmethod
    def rank_of(self, pattern: str) -> int | None:
        """The number of the model with this pattern of 0 and 1, or None if it is no model."""

    @abc.abstractmethod
    def true_counts(self) -> list[int]:
        """For each position, the number of models that have a 1 there."""

    @abc.abstractmethod
    def given(self, pattern: str) -> Diagram:
        """The models that match a pattern of 0, 1 and 2."""


class RowDiagram(Diagram):
    """Disjoint rows as a diagram: a number picks a row by its count, and then a member of it."""

    def __init__(
        self, blocks: Iterable[Block], projection: tuple[int, ...] | None, width: int
    ) -> None:
        self._projection = projection
        self._width = width
        self._blocks = list(blocks)
        self._block_starts = [0, *itertools.accumulate(block.count() for block in self._blocks)]

    def count(self) -> int:
        return self._block_starts[-1]

    def models_at(self, ranks: Sequence[int]) -> Block:
        patterns = [""] * len(ranks)
        # In rising order, so that each block is unpacked once.
        in_order = sorted(range(len(ranks)), key=ranks.__getitem__)
        for end, places in itertools.groupby(
            in_order, lambda place: bisect.bisect(self._block_starts, ranks[place])
        ):
            rows = list(self._blocks[end - 1])
            counts = (row.count for row in rows)
            starts = list(itertools.accumulate(counts, initial=self._block_starts[end - 1]))
            for place in places:
                index = bisect.bisect(starts, ranks[place]) - 1
                patterns[place] = member_at(rows[index], ranks[place] - starts[index])
        return PatternList(patterns, self._projection, len(patterns))

    def rank_of(self, pattern: str) -> int | None:
        start = 0
        for row in self._rows():
            if (rank := rank_in(row, pattern)) is not None:
                return start + rank
            start += row.count
        return None

    def true_counts(self) -> list[int]:
        totals = [0] * self._width
        for row in self._rows():
            totals = list(map(int.__add__, totals, true_counts_in(row)))
        return totals

    def given(self, pattern: str) -> Diagram:
        blocks = (restrict_block(block, pattern) for block in self._blocks)
        return RowDiagram(blocks, self._projection, self._width)

    def _rows(self) -> Iterable[Row]:
        return itertools.chain.from_iterable(self._blocks)


def restrict_block(block: Block, pattern: str) -> Block:
    fixed = {position: symbol for position, symbol in enumerate(pattern) if symbol != "2"}
    return RowList((part for row in block for part in restrict(row, fixed)), block.projection)
