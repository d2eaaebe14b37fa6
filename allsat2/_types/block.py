"""Rows in bulk, so that a backend can spare Python a step for each row."""

import abc
import itertools
import json
from collections.abc import Iterable, Iterator, Sequence

from allsat2._support.digits import to_decimal
from allsat2._types.bonds import Bonds, Implication
from allsat2._types.row import Row, unchecked_row

_LITERALS_IN_BATCH = 1 << 13


class Block(abc.ABC):
    """Some rows, over the variables of `projection` (None for 1, 2, 3, ...).

    A subclass gives `__len__` and `patterns`, and `__iter__` if its rows have wildcards.
    It may replace any other method with a faster one that gives the same result.
    """

    def __init__(self, projection: tuple[int, ...] | None) -> None:
        self.projection = projection

    @abc.abstractmethod
    def __len__(self) -> int: ...

    @abc.abstractmethod
    def patterns(self) -> Iterable[str]: ...

    def __iter__(self) -> Iterator[Row]:
        return map(unchecked_row, self.patterns(), itertools.repeat(self.projection))

    def __sizeof__(self) -> int:
        """About how many bytes it holds. That bounds how far workers get ahead of a reader."""
        return sum(map(len, self.patterns()))

    def make_row(
        self, pattern: str, implies: Iterable[Implication], equal: Iterable[tuple[int, ...]]
    ) -> Row:
        """A row with wildcards, for `__iter__`. It is not checked, which makes it quick."""
        return unchecked_row(pattern, self.projection, Bonds(tuple(implies), tuple(equal)))

    def count(self) -> int:
        """The number of models in all the rows."""
        return sum(row.count for row in self)

    def model_batches(self) -> Iterator[list[list[int]]]:
        """All models in order, in lists that are quick to make."""
        for row in self:
            models = row.models()
            size = 1 + _LITERALS_IN_BATCH // (1 + len(row.pattern))
            while batch := list(itertools.islice(models, size)):
                yield batch

    def true_batches(self) -> Iterator[Sequence[Sequence[int]]]:
        """The same with only the true variables of each model."""
        for batch in self.model_batches():
            yield [[literal for literal in model if literal > 0] for model in batch]

    def model_bits(self) -> Iterator[tuple[int, bytes]]:
        """All models in order, in pieces: how many, and a byte 0 or 1 for each value."""
        for batch in self.model_batches():
            yield len(batch), bytes(literal > 0 for model in batch for literal in model)

    def json_lines(self) -> bytes:
        """A line of the row format for each row."""
        return "".join(map(_json_line, self)).encode()

    def cube_lines(self) -> bytes:
        """A line of DIMACS literals for each row. Only called on rows without wildcards."""
        return _literal_lines(row.literals() for row in self)

    def model_lines(self) -> Iterator[bytes]:
        """A line of DIMACS literals for each model, in pieces of whole lines."""
        return map(_literal_lines, self.model_batches())


class RowList(Block):
    """A block of any rows."""

    def __init__(self, rows: Iterable[Row], projection: tuple[int, ...] | None) -> None:
        super().__init__(projection)
        self._rows = list(rows)

    def __len__(self) -> int:
        return len(self._rows)

    def patterns(self) -> Iterable[str]:
        return (row.pattern for row in self._rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)


class PatternList(Block):
    """A block of rows without wildcards. `count` is their number of models, if it is known."""

    def __init__(
        self, patterns: list[str], projection: tuple[int, ...] | None, count: int | None = None
    ) -> None:
        super().__init__(projection)
        self._patterns = patterns
        self._count = sum(1 << row.count("2") for row in patterns) if count is None else count

    def __len__(self) -> int:
        return len(self._patterns)

    def patterns(self) -> Iterable[str]:
        return self._patterns

    def count(self) -> int:
        return self._count


class _Start(RowList):
    """The first rows of a block. Their models come by that block's own, faster, ways."""

    def __init__(self, rows: Iterable[Row], whole: Block) -> None:
        super().__init__(rows, whole.projection)
        self._whole = whole

    def model_lines(self) -> Iterator[bytes]:
        left, pieces = self.count(), iter(self._whole.model_lines())
        while left > 0:
            text = next(pieces)
            lines = text.count(b"\n")
            yield text if lines <= left else b"".join(text.splitlines(keepends=True)[:left])
            left -= lines

    def model_bits(self) -> Iterator[tuple[int, bytes]]:
        left, pieces = self.count(), iter(self._whole.model_bits())
        while left > 0:
            models, bits = next(pieces)
            yield (models, bits) if models <= left else (left, bits[: len(bits) // models * left])
            left -= models

    def model_batches(self) -> Iterator[list[list[int]]]:
        left, batches = self.count(), iter(self._whole.model_batches())
        while left > 0:
            batch = next(batches)
            yield batch[:left]
            left -= len(batch)


def models_in(blocks: Iterable[Block]) -> Iterator[list[int]]:
    batches = (batch for block in blocks for batch in block.model_batches())
    return itertools.chain.from_iterable(batches)


def head(block: Block, rows: int) -> Block:
    return _Start(itertools.islice(block, rows), block)


def first_models(block: Block, count: int) -> Block:
    """Rows for just so many of its models. The last of its own may have to be split."""
    rows = []
    for whole in block:
        for row in [whole] if whole.count <= count else whole.expand():
            rows += [row] if row.count <= count else _first_of(row, count, block.projection)
            if (count := count - row.count) <= 0:
                return _Start(rows, block)
    return block


def _first_of(row: Row, count: int, projection: tuple[int, ...] | None) -> list[Row]:
    """Its models are the binary numbers in its 2s. Each 1 in `count` gives a row of lower ones."""
    around = row.pattern.split("2")
    digits = f"{count:0{len(around) - 1}b}"
    ones = (place for place, digit in enumerate(digits) if digit == "1")
    fillings = ((digits[:place] + "0").ljust(len(digits), "2") for place in ones)
    pieces = (itertools.zip_longest(around, filling, fillvalue="") for filling in fillings)
    return [unchecked_row("".join(map("".join, pairs)), projection) for pairs in pieces]


def _json_line(row: Row) -> str:
    bonds = "".join(
        f',"{name}":{json.dumps(value, separators=(",", ":"))}'
        for name, value in (("implies", row.implies), ("equal", row.equal))
        if value
    )
    return f'{{"type":"row","pattern":"{row.pattern}"{bonds},"count":"{to_decimal(row.count)}"}}\n'


def _literal_lines(lines: Iterable[list[int]]) -> bytes:
    return "".join(" ".join(map(str, [*literals, 0])) + "\n" for literals in lines).encode()
