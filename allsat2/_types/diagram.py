"""The models of a formula, numbered, so that they can be counted, drawn and queried."""

import abc
import bisect
import copy
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, never_stop
from allsat2._types.block import Block, PatternList, RowList
from allsat2._types.impose import restrict
from allsat2._types.marginals import RowMarginals, log_shares_of
from allsat2._types.row import Row, shape_of, unchecked_row

_MOST_MODELS_TAKEN_SINGLY = 256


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
    def given(self, pattern: str) -> "Diagram":
        """The models that match a pattern of 0, 1 and 2."""

    def log_shares(self) -> list[tuple[float, float]]:
        """For each position, log2 of the shares of the models that have a 0 and a 1 there.

        It is minus infinity exactly if there are none. Only asked of a diagram that has models.
        A subclass may find these without `true_counts`, whose size can be quadratic.
        """
        return log_shares_of(self.true_counts(), self.count())

    def with_check(self, check: Check) -> "Diagram":
        """The same diagram, whose long queries call `check` often. A subclass may replace this."""
        return self


class RowDiagram(Diagram):
    """Disjoint rows as a diagram: a number picks a row by its count, and then a member of it.

    `width` is the length of a pattern. It is needed only if there may be no rows.
    """

    def __init__(
        self, blocks: Iterable[Block], projection: tuple[int, ...] | None, width: int = 0
    ) -> None:
        self._projection = projection
        self._width = width
        self._check: Check = never_stop
        self._blocks = list(blocks)
        self._block_starts = [0, *itertools.accumulate(block.count() for block in self._blocks)]

    def count(self) -> int:
        return self._block_starts[-1]

    def models_at(self, ranks: Sequence[int]) -> Block:
        patterns = [""] * len(ranks)
        # In rising order, so that each block is unpacked once.
        in_order = sorted(range(len(ranks)), key=ranks.__getitem__)
        for block, places in itertools.groupby(in_order, lambda at: self._block_of(ranks[at])):
            rows = list(self._blocks[block])
            counts = (row.count for row in rows)
            starts = list(itertools.accumulate(counts, initial=self._block_starts[block]))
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
        return RowMarginals(self._checked_blocks(), self._width).true_counts()

    def given(self, pattern: str) -> Diagram:
        blocks = (restrict_block(block, pattern) for block in self._checked_blocks())
        return RowDiagram(blocks, self._projection, self._width)

    def with_check(self, check: Check) -> Diagram:
        stoppable = copy.copy(self)
        stoppable._check = check
        return stoppable

    def _checked_blocks(self) -> Iterator[Block]:
        for block in self._blocks:
            self._check()
            yield block

    def _block_of(self, rank: int) -> int:
        return bisect.bisect(self._block_starts, rank) - 1

    def _rows(self) -> Iterable[Row]:
        return itertools.chain.from_iterable(self._blocks)


def rows_of_any(diagram: Diagram, width: int, check: Check) -> Iterator[Block]:
    """Disjoint rows, by the methods that every diagram has. Only their patterns mean anything."""
    if type(diagram) is RowDiagram:
        yield from diagram._blocks
        return
    waiting = [diagram]
    while waiting:
        check()
        part = waiting.pop()
        if (count := part.count()) <= _MOST_MODELS_TAKEN_SINGLY:
            yield from [part.models_at(range(count))] if count else []
            continue
        ones = part.true_counts()
        pattern = "".join("0" if not x else "1" if x == count else "2" for x in ones)
        if count == 1 << pattern.count("2"):
            yield PatternList([pattern], None)
            continue
        # A free position is 1 in half of the models, and is split only if no other is left.
        undecided = (at for at, symbol in enumerate(pattern) if symbol == "2")
        split = max(undecided, key=lambda at: abs(2 * ones[at] - count))
        waiting += (part.given("2" * split + bit + "2" * (width - split - 1)) for bit in "10")


def restrict_block(block: Block, pattern: str) -> Block:
    """The models that match a pattern of 0, 1 and 2."""
    fixed = {position: symbol for position, symbol in enumerate(pattern) if symbol != "2"}
    parts = (part for row in block for part in restrict(row.variables, shape_of(row), fixed))
    rows = (unchecked_row(symbols, block.projection, bonds) for symbols, bonds in parts)
    return RowList(rows, block.projection)


def member_at(row: Row, rank: int) -> str:
    """A row's model by number. The low bits set the don't-cares; the rest numbers the bonds."""
    pattern, bonds = shape_of(row)
    free = pattern.count("2")
    rank_in_bonds, low_bits = rank >> free, rank & ((1 << free) - 1)
    if free:
        # The % operator fills in all don't-cares in one call, which is fast.
        pattern = pattern.replace("2", "%s") % tuple(f"{low_bits:0{free}b}")
    if "w" not in pattern:
        return pattern
    true = bonds.model_at(rank_in_bonds)
    return "".join(
        symbol if symbol != "w" else "1" if variable in true else "0"
        for variable, symbol in zip(row.variables, pattern, strict=True)
    )


def rank_in(row: Row, member: str) -> int | None:
    """The inverse of `member_at`; None if the row does not hold the model."""
    pattern, bonds = shape_of(row)
    if any(own in "01" and own != bit for own, bit in zip(pattern, member, strict=True)):
        return None
    model = {v if bit == "1" else -v for v, bit in zip(row.variables, member, strict=True)}
    if not bonds.hold_in(model):
        return None
    low_bits = "".join(member[free.start()] for free in re.finditer("2", pattern))
    return bonds.rank_of(model) << len(low_bits) | int(low_bits or "0", 2)


def assuming(diagram: Diagram, literals: Iterable[int], columns: Sequence[int]) -> Diagram:
    """Its models that have all these literals."""
    if (pattern := pattern_of(literals, columns)) is not None:
        return diagram.given(pattern)
    return RowDiagram([], None if isinstance(columns, range) else tuple(columns), len(columns))


def pattern_of(literals: Iterable[int], columns: Sequence[int]) -> str | None:
    """The 012-pattern that says the same as assumptions; None if they contradict each other."""
    true = set(literals)
    if hidden := set(map(abs, true)).difference(columns):
        raise InputError(f"assumptions: variable {min(hidden)} has been projected away")
    if any(-literal in true for literal in true):
        return None
    return "".join("1" if v in true else "0" if -v in true else "2" for v in columns)
