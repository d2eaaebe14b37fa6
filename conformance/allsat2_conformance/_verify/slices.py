"""Rows as integers, both ways round, so that one operation serves many positions or many rows.

A mask has a bit for each position of one row. A slice has a bit for each row, at one position.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_FIXED = str.maketrans("012w", "1100")
_ONES = str.maketrans("012w", "0100")
_BIT_AS_DIGIT = [bytes(b"01"[byte >> bit & 1] for byte in range(256)) for bit in range(8)]


class Masks(NamedTuple):
    """For each row, the positions that are 0 or 1 and those that are 1. Bit p is position p."""

    fixed: list[int]
    ones: list[int]

    @classmethod
    def of(cls, patterns: Sequence[str]) -> "Masks":
        width = len(patterns[0]) if patterns else 0
        if width == 0:
            return cls([0] * len(patterns), [0] * len(patterns))
        # Reversed, a pattern reads as a binary number whose lowest bit is its first position.
        text = "".join(patterns)[::-1]
        ends = range(len(text), 0, -width)
        digits = (text.translate(table) for table in (_FIXED, _ONES))
        return cls(*([int(bits[end - width : end], 2) for end in ends] for bits in digits))

    def take(self, rows: Sequence[int]) -> "Masks":
        return Masks(*(list(map(masks.__getitem__, rows)) for masks in self))


class Slices(dict[int, int]):
    """For each literal, the rows in which it is fixed to be true. Bit r is row r."""

    def __init__(self, masks: Masks, variables: Iterable[int]) -> None:
        self.everyone = (1 << len(masks.fixed)) - 1
        self._places = {variable: place for place, variable in enumerate(variables)}
        size = (len(self._places) + 7) // 8
        # For `fixed` and for `ones`: for each byte of a mask, that byte of every row.
        self._bytes = []
        for numbers in masks:
            packed = b"".join([number.to_bytes(size, "little") for number in reversed(numbers)])
            self._bytes.append([packed[offset::size] for offset in range(size)])

    def __missing__(self, literal: int) -> int:
        if (place := self._places.get(abs(literal))) is None:
            return 0
        # One bit of such bytes, written as digits, is the binary number that is wanted.
        table = _BIT_AS_DIGIT[place % 8]
        fixed, ones = (int(b"0" + part[place // 8].translate(table), 2) for part in self._bytes)
        self.setdefault(abs(literal), ones)
        self.setdefault(-abs(literal), fixed ^ ones)
        return self[literal]


def members(bits: int) -> Iterator[int]:
    """The places of the 1s, in rising order."""
    return (match.start() for match in re.finditer("1", f"{bits:b}"[::-1]))
