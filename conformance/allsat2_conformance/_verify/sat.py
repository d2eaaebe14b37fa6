"""A PySAT solver for questions that are asked from Python, whatever the variables' numbers."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from allsat2.plugin import Oracle

_SOLVER = "glucose4"
# A solver takes memory for every number up to the largest. Up to here, that hardly matters.
_MOST_VARIABLES_WITH_GAPS = 1 << 18


class Model(Protocol):
    """The literal of variable v is at v - 1."""

    def __getitem__(self, index: int, /) -> int: ...

    def __iter__(self) -> Iterator[int]: ...


class Solver(Protocol):
    def add_clause(self, clause: Sequence[int]) -> None: ...

    def find_model(self, assumptions: Sequence[int] = ()) -> Model | None: ...


def new_oracle(clauses: Iterable[Iterable[int]], check: Callable[[], None]) -> Solver:
    lists = list(map(list, clauses))
    if _largest_variable(lists) <= max(_MOST_VARIABLES_WITH_GAPS, sum(map(len, lists))):
        return Oracle(lists, check, _SOLVER)
    return _Renumbered(lists, check)


def _largest_variable(clauses: Iterable[Iterable[int]]) -> int:
    return max(map(abs, itertools.chain.from_iterable(clauses)), default=0)


class _Renumbered:
    """Numbers the variables as they come."""

    def __init__(self, clauses: list[list[int]], check: Callable[[], None]) -> None:
        self._numbers: dict[int, int] = {}
        self._oracle = Oracle(map(self._inner, clauses), check, _SOLVER)

    def add_clause(self, clause: Sequence[int]) -> None:
        self._oracle.add_clause(self._inner(clause))

    def find_model(self, assumptions: Sequence[int] = ()) -> Model | None:
        if (model := self._oracle.find_model(self._inner(assumptions))) is None:
            return None
        pairs = zip(self._numbers, model, strict=False)
        return _SparseModel({v: v if literal > 0 else -v for v, literal in pairs})

    def _inner(self, literals: Iterable[int]) -> list[int]:
        numbers = self._numbers
        return [
            numbers.setdefault(abs(x), len(numbers) + 1) * (1 if x > 0 else -1) for x in literals
        ]


class _SparseModel:
    def __init__(self, literals: dict[int, int]) -> None:
        self._literals = literals

    def __getitem__(self, index: int) -> int:
        """A variable that the solver has never seen is false."""
        return self._literals.get(index + 1, -(index + 1))

    def __iter__(self) -> Iterator[int]:
        return iter(self._literals.values())
