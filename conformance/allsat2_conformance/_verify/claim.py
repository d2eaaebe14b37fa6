"""A claim: what somebody says the models are, read from row files or from lines of literals."""

import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from allsat2 import InputError, Row, RowStream
from allsat2.cli.toolkit import Text, quote
from allsat2.plugin import from_decimal
from allsat2_conformance._verify.sat import Solver
from allsat2_conformance._verify.slices import Masks

_LONGEST_SHOWN = 100  # symbols of a pattern, in a message
_STATED_COUNT = re.compile(rb"(?:s SOLUTIONS|s mc|s pmc|c s exact arb int|c Models\s*:)\s*([0-9]+)")
_STATED_INCOMPLETE = re.compile(rb"c incomplete|s UNKNOWN|c Models\s*:\s*[0-9]+\+")
_LITERALS = re.compile(rb"(\s*(-?[1-9][0-9]{0,17}|0)(?!\S))*")


class OutsideProjectionError(InputError):
    """A line has a variable of the formula that is not among the columns."""


@dataclass
class Claim:
    variables: Sequence[int]
    patterns: list[str] = field(default_factory=list)
    wild: dict[int, Row] = field(default_factory=dict)
    """The rows that have wildcards, by index."""
    stated_count: int | None = None
    incomplete: str | None = None

    _places: list[int] | None = None

    def sort(self) -> None:
        """Similar rows side by side keep the check in the processor's cache."""
        if self._places is None:
            self._places = sorted(range(len(self.patterns)), key=self.patterns.__getitem__)
            self.patterns = list(map(self.patterns.__getitem__, self._places))
            moves = enumerate(self._places)
            self.wild = {new: self.wild[old] for new, old in moves if old in self.wild}

    def number(self, index: int) -> int:
        """The row's place as it was given, from 1."""
        return 1 + (index if self._places is None else self._places[index])

    @functools.cached_property
    def masks(self) -> Masks:
        """It is kept, so ask only after all rows have been added and sorted."""
        return Masks.of(self.patterns)

    def literals(self, index: int) -> list[int]:
        """The literals of a row's 0s and 1s."""
        symbols = zip(self.variables, self.patterns[index], strict=True)
        return [v if symbol == "1" else -v for v, symbol in symbols if symbol in "01"]

    def bond_clauses(self, index: int) -> list[tuple[int, int]]:
        """With the row's literals, these clauses say what the row says."""
        if (row := self.wild.get(index)) is None:
            return []
        clauses = [(-head, literal) for head, body in row.implies for literal in body]
        for group in row.equal:
            clauses += [(-a, b) for a, b in itertools.pairwise((*group, group[0]))]
        return clauses

    def assume(self, index: int, solver: Solver, fresh: Iterator[int]) -> list[int]:
        """Assumptions that confine the solver to a row. Wildcards take a variable from `fresh`."""
        assumptions = self.literals(index)
        if bonds := self.bond_clauses(index):
            assumptions.append(next(fresh))
            for clause in bonds:
                solver.add_clause([-assumptions[-1], *clause])
        return assumptions

    def count(self) -> int:
        plain = sum([1 << pattern.count("2") for pattern in self.patterns if "w" not in pattern])
        return plain + sum(row.count for row in self.wild.values())

    def describe(self, index: int) -> str:
        return f"row {self.number(index)} {quote(self.patterns[index], _LONGEST_SHOWN)}"

    def add_rows(self, stream: RowStream) -> None:
        with stream:
            for block in stream.blocks():
                if stream.header.wildcards:
                    numbered = enumerate(block, len(self.patterns))
                    self.wild |= {index: row for index, row in numbered if "w" in row.pattern}
                self.patterns += block.patterns()
        assert stream.summary is not None
        self.incomplete = self.incomplete or stream.summary.reason

    def add_lines(self, text: Text, num_vars: int) -> None:
        """Cubes or models as other solvers print them."""
        places = {variable: place for place, variable in enumerate(self.variables)}
        for number, cube in self._cubes(text):
            where = f"{text.name}, line {number}"
            symbols = ["2"] * len(places)
            for literal in cube:
                v, symbol = abs(literal), "1" if literal > 0 else "0"
                if v > num_vars:
                    raise InputError(f"{where}: the formula has no variable {v}")
                if v not in places:
                    raise OutsideProjectionError(f"{where}: variable {v} is not in the projection")
                if symbols[places[v]] not in ("2", symbol):
                    raise InputError(f"{where}: variable {v} has both values")
                symbols[places[v]] = symbol
            self.patterns.append("".join(symbols))

    def _cubes(self, text: Text) -> Iterator[tuple[int, list[int]]]:
        marked, bare = [], []
        for number, line in text.lines():
            if _STATED_INCOMPLETE.match(line):
                self.incomplete = "it says so"
            elif stated := _STATED_COUNT.fullmatch(line):
                self.stated_count = from_decimal(stated[1].decode())
            elif line.split()[0] == b"v":
                marked.append((number, line[1:]))
            elif not line.startswith((b"c", b"s ")):
                bare.append((number, line))
        # Where lines are marked with a v, all others are chatter.
        lines = []
        for number, line in marked or bare:
            if not _LITERALS.fullmatch(line):
                where = f"{text.name}, line {number}"
                raise InputError(f"{where}: expected literals, found {quote(line)}")
            lines.append((number, list(map(int, line.split()))))
        if not any(0 in literals for _, literals in lines):  # Then each line is a cube.
            yield from lines
            return
        cube: list[int] = []
        for number, literal in ((n, x) for n, literals in lines for x in literals):
            if literal:
                cube.append(literal)
            else:
                yield number, cube
                cube = []
        if cube:
            raise InputError(f"{text.name}, line {lines[-1][0]}: the last cube does not end with 0")
