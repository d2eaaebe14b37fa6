"""The kernel's folder `clauses`. Literals are C ints, with a 0 after each clause."""

from array import array
from collections.abc import Callable
from typing import TypeAlias

_Literals: TypeAlias = array[int] | memoryview

def literals_in(text: bytes, largest: int, /) -> bytes | None:
    """None if a word is no literal, or is beyond the `largest` variable."""

def tidied(num_vars: int, literals: _Literals, check: Callable[[], None], /) -> bytes | None:
    """None if they are tidy already."""

def largest_variable(literals: _Literals, /) -> int: ...
def count_clauses(literals: _Literals, /) -> int: ...
def start_of_a_long_clause(literals: _Literals, /) -> int | None:
    """That of the first with more than two literals."""

def clause_lists(literals: _Literals, start: int, wanted: int, /) -> tuple[list[list[int]], int]:
    """Whole clauses with about so many literals, and the start of the next."""
