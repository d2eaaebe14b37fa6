"""The kernel's diagram behind the plugin interface."""

from collections.abc import Callable, Sequence

from allsat2.plugin import Block, Diagram
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock


def let_signals_in() -> None:
    """Running any Python code gives Ctrl-C and other threads their turn."""


class KernelDiagram(Diagram):
    def __init__(
        self,
        native: _kernel.Diagram,
        projection: tuple[int, ...] | None,
        check: Callable[[], None] = let_signals_in,
    ) -> None:
        self.native = native
        self._projection = projection
        self._check = check

    def with_check(self, check: Callable[[], None]) -> Diagram:
        return KernelDiagram(self.native, self._projection, check)

    def count(self) -> int:
        return self.native.count()

    def models_at(self, ranks: Sequence[int]) -> Block:
        return KernelBlock(self.native.models_at(ranks, self._check), self._projection)

    def rank_of(self, pattern: str) -> int | None:
        return self.native.rank_of(pattern, self._check)

    def true_counts(self) -> list[int]:
        return self.native.true_counts(self._check)

    def log_shares(self) -> list[tuple[float, float]]:
        return self.native.log_shares(self._check)

    def given(self, pattern: str) -> Diagram:
        return KernelDiagram(self.native.given(pattern, self._check), self._projection)
