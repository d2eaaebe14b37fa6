"""What is asked of the backends that find no models, but "draw" from them or "walk" over them.

In a `Walker`, `size` is the range of the sizes that count, or None for all. `weights` has two
integers for each position, for a 0 and for a 1 there, and none is zero; if it is empty, all are 1.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from allsat2._support.stopping import Check
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram
from allsat2._types.selection import Only
from allsat2.plugin._backend import Draw


class Drawer(Protocol):
    """The engine of a backend that can "draw". Each block holds complete models."""

    def draw_from_diagram(self, diagram: Diagram, draw: Draw) -> Iterable[Block]: ...

    def draw_from_rows(
        self, blocks: Iterable[Block], projection: tuple[int, ...] | None, draw: Draw
    ) -> Iterable[Block]: ...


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

    def extremes(self, size: range | None, only: Only, check: Check) -> Iterator[str]:
        """The patterns of the minimal or maximal ones among those models."""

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
    """The engine of a backend that can "walk"."""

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
