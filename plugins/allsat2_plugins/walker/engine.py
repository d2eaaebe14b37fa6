"""The kernel's walks over one diagram, and its models of some sizes as a diagram of their own."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from allsat2.plugin import Block, Diagram
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock, blocks_of
from allsat2_plugins._native.diagram import KernelDiagram, let_signals_in
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins.walker.antichain import extreme_patterns

_Projection: TypeAlias = tuple[int, ...] | None
_Check: TypeAlias = Callable[[], None]
# It must change whenever the same diagram gives other rows.
_SEARCH = "diagram-1"
_BEYOND_ANY_SIZE = 1 << 31
_BEYOND_ANY_LISTING = 1 << 62


def walker(
    diagram: Diagram, rows: Iterable[Block], projection: _Projection, width: int, check: _Check
) -> Walker:
    if isinstance(diagram, KernelDiagram):
        return Walker(diagram.native, projection)
    return Walker(diagram_of_rows(rows, width, check), projection)


def unpack(
    data: bytes, where: range, projection: _Projection, width: int, check: _Check
) -> Diagram:
    native = _kernel.unpack(data, where.start, where.stop, width, most_diagram_bytes(), check)
    return KernelDiagram(native, projection)


class Walker:
    def __init__(self, native: _kernel.Diagram, projection: _Projection) -> None:
        self.native = native
        self.projection = projection
        self._made_gates: _kernel.Gates | None = None

    def totals(self, size: range | None, weights: Sequence[int], check: _Check) -> dict[int, int]:
        first, totals = self._gates(check).totals(_ends(size), weights, check)
        return dict(enumerate(totals, first))

    def true_totals(self, size: range | None, weights: Sequence[int], check: _Check) -> list[int]:
        return self._gates(check).true_totals(_ends(size), weights, check)

    def urn(self, size: range | None, weights: Sequence[int], check: _Check) -> Urn:
        return Urn(self._gates(check).urn(_ends(size), weights, check), self.projection)

    def sized(self, size: range, check: _Check) -> Diagram:
        return _SizedDiagram(self, size, check)

    def extremes(self, size: range | None, only: str, check: _Check) -> Iterator[str]:
        return extreme_patterns(self.rows(size, check), only, check)

    def rows(self, size: range | None, check: _Check) -> Iterator[Block]:
        return blocks_of(self._gates(check).rows(_ends(size), check), self.projection)

    def search(self, check: _Check) -> str:
        import hashlib

        return f"{_SEARCH}-{hashlib.sha256(self.pack(check)).hexdigest()[:16]}"

    def best(
        self, size: range | None, costs: Sequence[int], n: int, check: _Check
    ) -> Iterator[Block]:
        feed = self._gates(check).best(_ends(size), costs, min(n, _BEYOND_ANY_LISTING), check)
        return blocks_of(feed, self.projection)

    def d4_text(self, check: _Check) -> bytes:
        return self._gates(check).d4_text(check)

    def pack(self, check: _Check) -> bytes:
        return self.native.pack(check)

    def _gates(self, check: _Check) -> _kernel.Gates:
        if self._made_gates is None:
            self._made_gates = _kernel.Gates(self.native, most_diagram_bytes(), check)
        return self._made_gates


class Urn:
    def __init__(self, native: _kernel.Urn, projection: _Projection) -> None:
        self.native = native
        self._projection = projection

    def count(self) -> int:
        return self.native.count()

    def models_at(self, ranks: Sequence[int]) -> Block:
        return KernelBlock(self.native.models_at(ranks, let_signals_in), self._projection)


class _SizedDiagram(Diagram):
    def __init__(self, walker: Walker, size: range, check: _Check) -> None:
        self._walker = walker
        self._size = size
        self._urn = walker.urn(size, (), check)
        self._check: _Check = let_signals_in

    def with_check(self, check: _Check) -> Diagram:
        stoppable = copy.copy(self)
        stoppable._check = check
        return stoppable

    def count(self) -> int:
        return self._urn.count()

    def models_at(self, ranks: Sequence[int]) -> Block:
        return self._urn.models_at(ranks)

    def rank_of(self, pattern: str) -> int | None:
        whole = self._walker.native
        if pattern.count("1") not in self._size or whole.rank_of(pattern, let_signals_in) is None:
            return None
        return self._urn.native.rank_of(whole, pattern, let_signals_in)

    def true_counts(self) -> list[int]:
        return self._walker.true_totals(self._size, (), self._check)

    def given(self, pattern: str) -> Diagram:
        whole = self._walker.native.given(pattern, self._check)
        return Walker(whole, self._walker.projection).sized(self._size, self._check)


def _ends(size: range | None) -> tuple[int, int] | None:
    if size is None:
        return None
    return min(size.start, _BEYOND_ANY_SIZE), min(size.stop - 1, _BEYOND_ANY_SIZE)
