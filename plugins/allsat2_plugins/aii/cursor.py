"""A place in the kernel's rows."""

from collections.abc import Iterator

from allsat2.plugin import Block, Problem
from allsat2.plugin._cursor import NoSuchRowError
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock, WildcardBlock


class KernelCursor:
    releases_gil = True
    skips_for_evenness = 64

    def __init__(self, problem: Problem) -> None:
        formula = problem.formula
        self._projection = formula.projection
        self._block = WildcardBlock if problem.wildcards else KernelBlock
        self._source = _kernel.RowSource(
            formula.num_vars, formula.flat, formula.projection, problem.check, problem.wildcards
        )

    @property
    def size(self) -> int:
        return self._source.size

    @property
    def pattern(self) -> str | None:
        return self._source.pattern

    def seek(self, pattern: str | None) -> None:
        if pattern is None:
            self._source.seek(None)
        elif pattern != self.pattern and not self._source.seek(pattern):
            raise NoSuchRowError

    def skip(self, size: int, times: int) -> int:
        return self._source.skip(size, times)

    def blocks(self, stop: str | None, bytes_ahead: int = 0) -> Iterator[Block]:
        while not self._source.exhausted and (found := self._source.next_blocks(stop, bytes_ahead)):
            for native in found:
                yield self._block(native, self._projection)

    def join(self, blocks: list[Block]) -> list[Block]:
        return blocks
