"""Rows at two bits for each position, as the native module holds them."""

import collections
import functools
import math
from array import array
from collections.abc import Iterator, Sequence
from typing import overload

from allsat2 import Header, Row
from allsat2.plugin import Block, to_decimal
from allsat2_conformance._verify._native import Rows


def new_rows(variables: Sequence[int]) -> Rows:
    return Rows(array("i", variables).tobytes())


def count_models(rows: Rows) -> int:
    return sum(times * _models_of(shape) for shape, times in rows.shapes().items())


def _models_of(shape: tuple[int, ...]) -> int:
    free, *bodies = shape
    sizes = collections.Counter(bodies).items() if bodies else ()
    choices: int = math.prod(((1 << size) + 1) ** times for size, times in sizes)
    return choices << free


@functools.lru_cache(maxsize=4096)
def _models_and_digits(shape: tuple[int, ...]) -> tuple[int, bytes]:
    models = _models_of(shape)
    return models, to_decimal(models).encode()


class Patterns(Sequence[str]):
    """The rows' patterns, each made when it is asked for."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[str]:
        return map(self._rows.pattern, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return list(map(self._rows.pattern, range(len(self))[index]))
        return self._rows.pattern(range(len(self))[index])


class PackedBlock(Block):
    def __init__(self, rows: Rows, projection: tuple[int, ...] | None, count: int) -> None:
        super().__init__(projection)
        self.rows = rows
        self._count = count

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        for index, pattern in enumerate(self.patterns()):
            implies, equal = self.rows.bonds(index)
            yield self.make_row(pattern, [(bond[0], bond[1:]) for bond in implies], equal)

    def patterns(self) -> Patterns:
        return Patterns(self.rows)

    def count(self) -> int:
        return self._count


class Packer:
    """Hands allsat2's reader the flawless rows of one run's files, ready packed.

    That reader still gets every other line, and so names each fault in the file.
    """

    _no_rows: Rows | None = None

    def read_run(self, lines: bytes, header: Header) -> tuple[Block, int] | None:
        if self._no_rows is None:
            self._no_rows = new_rows(header.columns)
        rows = self._no_rows.empty_copy()
        size, statements = rows.add_row_lines(lines)
        if not rows or (rows.has_bonds() and not header.wildcards):
            return None
        count = 0
        for shape, stated, times in statements:
            models, digits = _models_and_digits(shape)
            if stated != digits:
                return None
            count += times * models
        return PackedBlock(rows, header.variables, count), size
