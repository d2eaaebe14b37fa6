"""The models of a formula as far as they are known, to measure counts and samples by."""

import collections
import functools
from collections.abc import Sequence

from allsat2 import Formula

_ONES = str.maketrans("012", "010")
_ZEROS = str.maketrans("012", "100")


class Columns:
    """Some patterns read downwards: for each position, the patterns with a 0 and a 1, as bits."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self.size = len(patterns)
        self._width = len(patterns[0]) if patterns else 0
        self._text = "".join(reversed(patterns))
        self._known: dict[tuple[int, bool], int] = {}

    def having(self, position: int, value: bool) -> int:
        if (position, value) not in self._known:
            column = self._text[position :: self._width or 1]
            digits = column.translate(_ONES if value else _ZEROS)
            self._known[position, value] = int("0" + digits, 2)
        return self._known[position, value]

    def halves_with_a_one(self, position: int) -> int:
        """Twice the number of patterns with a 1 there, in which a 2 counts as half of one."""
        ones, zeros = (self.having(position, value).bit_count() for value in (True, False))
        return self.size + ones - zeros

    def halves_that_differ(self, first: int, second: int) -> int:
        """The same for two positions that have different values."""
        a0, a1, b0, b1 = (self.having(p, v) for p in (first, second) for v in (False, True))
        return self.size + (a0 & b1 | a1 & b0).bit_count() - (a0 & b0 | a1 & b1).bit_count()


class Truth:
    """Disjoint rows without wildcards that hold exactly the models."""

    def __init__(self, variables: Sequence[int], patterns: Sequence[str]) -> None:
        self.variables = variables
        self._patterns = patterns

    @functools.cached_property
    def count(self) -> int:
        return sum(columns.size << free for free, columns in self._by_dont_cares.items())

    def models_with(self, variable: int) -> int:
        place = self._places[variable]
        groups = self._by_dont_cares.items()
        return sum(columns.halves_with_a_one(place) << free for free, columns in groups) // 2

    def models_with_one_of(self, first: int, second: int) -> int:
        """Those in which exactly one of two variables is true."""
        places = self._places[first], self._places[second]
        groups = self._by_dont_cares.items()
        return sum(columns.halves_that_differ(*places) << free for free, columns in groups) // 2

    @functools.cached_property
    def _places(self) -> dict[int, int]:
        return {variable: place for place, variable in enumerate(self.variables)}

    @functools.cached_property
    def _by_dont_cares(self) -> dict[int, Columns]:
        groups = collections.defaultdict(list)
        for pattern in self._patterns:
            groups[pattern.count("2")].append(pattern)
        return {free: Columns(patterns) for free, patterns in groups.items()}


def truth_table(formula: Formula) -> set[str]:
    """The patterns of the models, by trying all assignments at once: bit a is assignment a."""
    size = 1 << formula.num_vars
    everything = (1 << size) - 1
    holds = {}
    for variable in range(1, formula.num_vars + 1):
        run = 1 << variable - 1
        holds[variable] = int(("1" * run + "0" * run) * (size // run // 2), 2)
        holds[-variable] = everything ^ holds[variable]
    models = everything
    for clause in formula:
        models &= functools.reduce(int.__or__, map(holds.__getitem__, clause), 0)
    found = (number for number, bit in enumerate(f"{models:b}"[::-1]) if bit == "1")
    return {"".join("01"[number >> v - 1 & 1] for v in formula.columns) for number in found}
