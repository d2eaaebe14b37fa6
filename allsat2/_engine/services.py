"""What the core asks of our own plugins beside backends. None of it is public, and it may change.

In a `Walker`, `size` is the range of the sizes that count, or None for all. `weights` has two
integers for each position, for a 0 and for a 1 there, and none is zero; if it is empty, all are 1.
"""

import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

from allsat2._support.entry_points import entry_points, load_target
from allsat2._support.errors import PLUGIN_FAULTS, BackendError, describe
from allsat2._support.stopping import Check
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram
from allsat2._types.selection import Only
from allsat2.plugin._backend import Backend, Problem


class Urn(Protocol):
    """Like a diagram, but a model has as many ranks as it weighs, up to a common factor."""

    def count(self) -> int: ...

    def models_at(self, ranks: Sequence[int]) -> Block: ...


class Walker(Protocol):
    """The walks over one diagram. A total is a sum of the weights of models."""

    def totals(self, size: range | None, weights: Sequence[int], check: Check) -> dict[int, int]:
        """By size; some that are 0 may be left out. Without `size` it is all under one key."""

    def true_totals(self, size: range | None, weights: Sequence[int], check: Check) -> list[int]:
        """For each position, the total of the models that have a 1 there."""

    def urn(self, size: range | None, weights: Sequence[int], check: Check) -> Urn: ...

    def sized(self, size: range, check: Check) -> Diagram: ...

    def rows(self, size: range | None, check: Check) -> Iterator[Block]: ...

    def search(self, check: Check) -> str:
        """A tag for a shard of `rows`. It differs whenever they may."""

    def best(
        self, size: range | None, costs: Sequence[int], n: int, check: Check
    ) -> Iterator[Block]:
        """The cheapest models in order. `costs` says how much more a 1 costs than a 0."""

    def d4_text(self, check: Check) -> bytes: ...

    def pack(self, check: Check) -> bytes: ...


class Walks(Protocol):
    def walker(
        self,
        diagram: Diagram,
        rows: Iterable[Block],
        projection: tuple[int, ...] | None,
        width: int,
        check: Check,
    ) -> Walker:
        """`rows` are the diagram's, and are read only if it is of a kind that it does not know."""

    def unpack(
        self,
        data: bytes,
        where: range,
        projection: tuple[int, ...] | None,
        width: int,
        check: Check,
    ) -> Diagram:
        """The inverse of `pack`, from a stretch of `data`. Raises `ValueError` at a fault."""


def walks() -> Walks:
    service: Walks = _load("walks")
    return service


def extremes(only: Only) -> Backend:
    """A backend whose answers are about those models alone."""
    backend: Backend = _load("extremes").backend(only == "maximal")
    return backend


def sizes(problem: Problem, size: range) -> Backend | None:
    """One whose rows and counts are of those sizes alone, if it suits. A diagram may have more."""
    backend: Backend | None = _load("sizes").backend(problem, size)
    return backend


@functools.cache
def _load(name: str) -> Any:
    try:
        return load_target(dict(entry_points("allsat2._own"))[name])
    except PLUGIN_FAULTS as error:
        cause = f"allsat2's part {name!r} cannot be loaded ({describe(error)})"
        raise BackendError(f"{cause}; install allsat2 again") from error
