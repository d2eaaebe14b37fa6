"""The checker's loops, from conformance/native/. Rows count from 0 here.

`variables` and `flat` are C ints; in `flat`, each clause ends with 0. A bond is a tuple of
literals, with its head or leader first. A shape is the number of a row's free choices, and then the
size of the body of each `implies`.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

_Ints: TypeAlias = tuple[int, ...]

class Rows:
    def __init__(self, variables: bytes) -> None: ...
    def __len__(self) -> int: ...
    def empty_copy(self) -> Rows: ...
    def has_bonds(self) -> bool: ...
    def extend(self, other: Rows) -> None:
        """The other rows must have the same columns."""

    def add_patterns(self, patterns: Iterable[str]) -> bool:
        """Rows without wildcards. It stops with False at one that is not well-formed."""

    def add_row(self, pattern: str, implies: Iterable[_Ints], equal: Iterable[_Ints]) -> bool: ...
    def add_row_lines(self, lines: bytes) -> tuple[int, list[tuple[_Ints, bytes, int]]]:
        """How many bytes it took, and how many rows have each shape and state each count."""

    def pattern(self, index: int) -> str: ...
    def bonds(self, index: int) -> tuple[list[_Ints], list[_Ints]]:
        """Those of `implies`, and those of `equal`."""

    def shapes(self) -> dict[_Ints, int]:
        """How many rows have each shape."""

class CubeReader:
    def __init__(self, like: Rows) -> None: ...
    def read(self, lines: bytes) -> list[tuple[int, bytes]]:
        """The lines that start with c or s, with their numbers."""

    def last_line(self) -> int:
        """The number of the last line of cubes so far, or 0."""

    def finish(self, rows: Rows) -> tuple[str, int, bytes] | None:
        """Adds the cubes to `rows`, or gives a problem's kind, line and culprit."""

class OutOfPatienceError(Exception): ...

def find_non_model(
    rows: Rows, flat: bytes, patience: int, check: Callable[[], None]
) -> tuple[int, _Ints, bool] | None:
    """A row, literals that it allows and no model has, and whether they negate a clause.

    It gives up on a row that needs over `patience` sets of hidden values; -1 means never.
    """

def find_wrong_size(
    rows: Rows, least: int, most: int, check: Callable[[], None]
) -> tuple[int, _Ints] | None:
    """A row, and a member of it with fewer than `least` or more than `most` true variables."""

def find_rival(
    rows: Rows, flat: bytes, only: str, check: Callable[[], None]
) -> tuple[int, _Ints, _Ints] | None:
    """A row, a member of it, and a model which shows that it is not "minimal", or "maximal"."""

def find_overlap_and_missing(
    rows: Rows, flat: bytes, only: str | None, least: int, most: int, check: Callable[[], None]
) -> tuple[tuple[int, int, _Ints] | None, _Ints | None]:
    """Two rows with a member of both, and a selected model that is in no row."""
