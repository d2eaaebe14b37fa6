"""What a backend is given, and the record by which it makes itself known."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from allsat2._block import Block
from allsat2._formula import Formula, has_long_clause
from allsat2._row import Row, columns


class Problem:
    """One request to a backend. The assumptions are among the formula's clauses, as units."""

    def __init__(
        self,
        formula: Formula,
        *,
        wildcards: bool = False,
        options: Mapping[str, Any] | None = None,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        self.formula = formula
        self.wildcards = wildcards
        self.options: Mapping[str, Any] = options or {}
        self.check = check
        """Raises `TimeLimitError` once the time is up. Call it often during long work."""

    @property
    def variables(self) -> Sequence[int]:
        """The variables that the positions of a row stand for."""
        return columns(self.formula.projection, self.formula.num_vars)

    @functools.cached_property
    def is_2cnf(self) -> bool:
        """Whether every clause of `formula` has at most two literals."""
        return not has_long_clause(self.formula)


class Engine(Protocol):
    """The working part of a backend: any object or module with this function."""

    def rows(self, problem: Problem) -> Iterable[str | Row | Block]:
        """Disjoint rows that hold exactly the models. A str is a pattern of 0, 1 and 2."""


@dataclass(frozen=True, kw_only=True)
class Backend:
    """The record that a plugin's hook yields. Making one must be cheap."""

    name: str
    description: str
    capabilities: Collection[str]
    """Of "rows", "2cnf", "cnf" (which includes "2cnf"), "projection" and "wildcards"."""
    load: Callable[[], Engine]
    """Imports and returns the engine. If it raises, the backend is unavailable."""
    suitability: Callable[[Problem], int] = lambda problem: 0
    """`auto` takes the highest, and never a 0. May raise `UnsupportedError` to say why not."""
    options: Mapping[str, str] = field(default_factory=dict)
    """The name of each option that the engine reads, with a line of help."""
