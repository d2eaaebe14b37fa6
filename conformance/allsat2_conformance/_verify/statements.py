"""What another tool says about its own models, in the lines that start with c or s."""

import re

from allsat2 import InputError
from allsat2.cli.toolkit import MiscountError, approximate, quote
from allsat2.plugin import from_decimal

_COUNT = re.compile(rb"(?:s SOLUTIONS|s mc|s pmc|c s exact arb int|c Models\s*:)\s*([0-9]+)")
_ANNOUNCED_COUNT = re.compile(rb"s (?:SOLUTIONS|mc|pmc)\b")
_INCOMPLETE = re.compile(rb"c incomplete|s UNKNOWN|c Models\s*:\s*[0-9]+\+")


class Statements:
    """Those of one file. They must not contradict each other, or a `count` stated before."""

    def __init__(self, name: str, count: int | None) -> None:
        self.count = count
        self.is_incomplete = False
        self.times_satisfiable = 0
        self._name = name
        self._has_own_models = False
        self._unsatisfiable_line: int | None = None

    def note(self, number: int, line: bytes) -> None:
        if line == b"s SATISFIABLE":
            self.times_satisfiable += 1
        elif line.startswith(b"s UNSAT"):
            self._unsatisfiable_line = self._unsatisfiable_line or number
        elif _INCOMPLETE.match(line):
            self.is_incomplete = True
        elif stated := _COUNT.fullmatch(line):
            self._note_count(number, from_decimal(stated[1].decode()))
        elif _ANNOUNCED_COUNT.match(line):
            raise InputError(f"{self._name}, line {number}: expected a count, found {quote(line)}")

    def _note_count(self, number: int, count: int) -> None:
        if self.count is not None and self.count != count:
            both = f"{approximate(count)} models, after it has stated {approximate(self.count)}"
            raise MiscountError(f"{self._name}, line {number}: it states {both}")
        self.count = count
        self._has_own_models = count > 0

    def require_agreement(self, rows: int, last_row_line: int) -> None:
        """Call it at the end, with what the file has listed."""
        if (number := self._unsatisfiable_line) is None:
            return
        # A solver in a loop calls each model SATISFIABLE, and what is left at last UNSATISFIABLE.
        if rows and rows == self.times_satisfiable and last_row_line < number:
            return
        if rows or self.times_satisfiable or self._has_own_models:
            cause = "it states that there are no models, and also that there are some"
            raise MiscountError(f"{self._name}, line {number}: {cause}")
