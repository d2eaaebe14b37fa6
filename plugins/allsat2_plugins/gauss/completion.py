"""Writes the defined variables into the patterns of the rest.

A pattern is held as the integer of its bytes. The lowest bit of a byte is set only for a 1.
"""

import functools
import itertools
from collections.abc import Iterator, Sequence

from allsat2_plugins.gauss.elimination import Parity


class Completion:
    def __init__(self, definitions: list[Parity], columns: Sequence[int]) -> None:
        self._width = len(columns)
        places = {variable: place for place, variable in enumerate(columns)}
        self._used = sorted({places[v] for _, *inputs in definitions for v in inputs})
        self._definitions = []
        for output, *inputs in definitions:
            mask = bytearray(self._width)
            for variable in inputs:
                mask[places[variable]] = 1
            self._definitions.append((places[abs(output)], _number(mask), output > 0))
        self._flip = functools.cache(self._change_by)

    def model(self, pattern: str) -> str:
        """No variable that a definition uses may be free in it."""
        symbols = bytearray(pattern, "ascii")
        values = _number(symbols)
        for place, mask, is_positive in self._definitions:
            symbols[place] = b"01"[((values & mask).bit_count() + is_positive) % 2]
        return symbols.decode()

    def rows(self, pattern: str) -> Iterator[str]:
        """One for each value of the free variables that a definition uses, in Gray's order."""
        free = [place for place in reversed(self._used) if pattern[place] == "2"]
        symbols = list(pattern)
        for place in free:
            symbols[place] = "0"
        row = _number(self.model("".join(symbols)).encode())
        for number in itertools.count(1):
            yield row.to_bytes(self._width, "big").decode()
            if (changed := (number & -number).bit_length() - 1) == len(free):
                return
            row ^= self._flip(free[changed])

    def _change_by(self, place: int) -> int:
        zeros = "0" * self._width
        before, after = map(self.model, (zeros, f"{zeros[:place]}1{zeros[place + 1 :]}"))
        return _number(before.encode()) ^ _number(after.encode())


def _number(symbols: bytes | bytearray) -> int:
    return int.from_bytes(symbols, "big")
