"""A claim: what somebody says the models are, read from row files or from lines of literals."""

import contextlib
from collections.abc import Iterable, Sequence
from typing import Any

from allsat2 import InputError, RowStream
from allsat2.cli.toolkit import RowFiles, Text, quote
from allsat2.plugin import Block
from allsat2_conformance._verify._native import CubeReader
from allsat2_conformance._verify.packed import PackedBlock, Packer, Patterns, count_models, new_rows
from allsat2_conformance._verify.statements import Statements

_LONGEST_SHOWN = 100  # symbols of a pattern, in a message


class OutsideProjectionError(InputError):
    """A line has a variable of the formula that is not among the columns."""


class Claim:
    """Its rows stay in the order in which they were given."""

    def __init__(self, variables: Sequence[int], patterns: Iterable[str] = ()) -> None:
        self.variables = variables
        self.rows = new_rows(variables)
        self._add_patterns(patterns)
        self.stated_count: int | None = None
        self.states_satisfiable = False
        self.incomplete: str | None = None

    @property
    def patterns(self) -> Sequence[str]:
        return Patterns(self.rows)

    @property
    def wild(self) -> bool:
        """Whether some row has wildcards."""
        return self.rows.has_bonds()

    def literals(self, index: int) -> list[int]:
        """The literals of a row's 0s and 1s."""
        symbols = zip(self.variables, self.rows.pattern(index), strict=True)
        return [v if symbol == "1" else -v for v, symbol in symbols if symbol in "01"]

    def count(self) -> int:
        return count_models(self.rows)

    def describe(self, index: int) -> str:
        return f"row {index + 1} {quote(self.rows.pattern(index), _LONGEST_SHOWN)}"

    def add_rows(self, stream: RowStream) -> None:
        with stream:
            for block in stream.blocks():
                self._add_block(block, stream.header.wildcards)
        assert stream.summary is not None
        self.incomplete = self.incomplete or stream.summary.reason

    def add_files(self, files: RowFiles) -> None:
        self.add_rows(files.rows(warn_if_incomplete=False, read_run=Packer().read_run))

    def add_lines(self, text: Text, num_vars: int) -> None:
        """Cubes or models as other solvers print them."""
        reader, statements = CubeReader(self.rows), Statements(text.name, self.stated_count)
        with contextlib.closing(text.chunks()) as chunks:
            for chunk in chunks:
                for number, remark in reader.read(chunk):
                    statements.note(number, remark)
        before = len(self.rows)
        if problem := reader.finish(self.rows):
            kind, number, culprit = problem
            raise _line_error(kind, f"{text.name}, line {number}", culprit, num_vars)
        statements.require_agreement(len(self.rows) - before, reader.last_line())
        self.stated_count = statements.count
        self.states_satisfiable |= statements.times_satisfiable > 0
        if statements.is_incomplete:
            self.incomplete = "it says so"

    def _add_block(self, block: Block, may_be_wild: bool) -> None:
        if isinstance(block, PackedBlock):
            self.rows.extend(block.rows)
        elif may_be_wild:
            for row in block:
                implies = [(head, *body) for head, body in row.implies]
                self._require_added(self.rows.add_row(row.pattern, implies, row.equal))
        else:
            self._add_patterns(block.patterns())

    def _add_patterns(self, patterns: Iterable[str]) -> None:
        self._require_added(self.rows.add_patterns(list(patterns)))

    def _require_added(self, is_added: bool) -> None:
        if not is_added:
            number, width = len(self.rows) + 1, len(self.variables)
            raise InputError(f"row {number} is not a well-formed row over {width} variables")

    def __getstate__(self) -> dict[str, Any]:
        bonds = list(map(self.rows.bonds, range(len(self.rows)))) if self.wild else None
        return vars(self) | {"rows": (list(self.patterns), bonds)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        patterns, bonds = state["rows"]
        self.rows = new_rows(self.variables)
        if bonds is None:
            self._add_patterns(patterns)
            return
        for pattern, (implies, equal) in zip(patterns, bonds, strict=True):
            self._require_added(self.rows.add_row(pattern, implies, equal))


def _line_error(kind: str, where: str, culprit: bytes, num_vars: int) -> InputError:
    """The kinds are those of `native/cube_lines.hpp`."""
    if kind == "not-literals":
        return InputError(f"{where}: expected literals, found {quote(culprit)}")
    if kind == "unmarked":
        return InputError(f"{where}: other cubes start with 'v ', but {quote(culprit)} does not")
    if kind == "unended":
        return InputError(f"{where}: the last cube does not end with 0")
    variable = int(culprit)
    if kind == "both-values":
        return InputError(f"{where}: variable {variable} has both values")
    if variable > num_vars:
        return InputError(f"{where}: the formula has no variable {variable}")
    return OutsideProjectionError(f"{where}: variable {variable} is not in the projection")
