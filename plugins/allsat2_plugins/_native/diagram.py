"""The kernel's diagram behind the plugin interface."""

from collections.abc import Sequence

from allsat2.plugin import Block, Diagram
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock


class KernelDiagram(Diagram):
    def __init__(self, native: _kernel.Diagram, projection: tuple[int, ...] | None) -> None:
        self.native = native
        self._projection = projection

    def count(self) -> int:
        return self.native.count()

    def models_at(self, ranks: Sequence[int]) -> Block:
        return KernelBlock(self.native.models_at(ranks, let_signals_in), self._projection)

    def rank_of(self, pattern: str) -> int | None:
        return self.native.rank_of(pattern, let_signals_in)

    def true_counts(self) -> list[int]:
        return self.native.true_counts(let_signals_in)

    def log_shares(self) -> list[tuple[float, float]]:
        return self.native.log_shares(let_signals_in)

    def given(self, pattern: str) -> Diagram:
        return KernelDiagram(self.native.given(pattern, let_signals_in), self._projection)


def let_signals_in() -> None:
    """Running any Python code gives Ctrl-C and other threads their turn."""
