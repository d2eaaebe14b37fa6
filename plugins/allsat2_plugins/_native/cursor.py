"""A search of the kernel as a cursor."""

from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2.plugin import Block, Cursor, NoSuchRowError, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock, WildcardBlock


class KernelCursor(Cursor):
    """The size of a subtree is its number of undecided elements, or variables."""

    releases_gil = True

    def __init__(self, problem: Problem, source: _kernel.RowSource) -> None:
        self._projection = problem.formula.projection
        self._block_class = WildcardBlock if problem.wildcards else KernelBlock
        self._source = source
        self.size = source.size

    @property
    def pattern(self) -> str | None:
        return self._source.pattern

    def seek(self, pattern: str | None) -> None:
        if pattern is None:
            self._source.seek(None)
        elif not self._source.seek(pattern):
            raise NoSuchRowError

    def skip(self, size: int) -> None:
        self._source.skip(size, 1)

    def skip_many(self, size: int, times: int) -> int:
        return self._source.skip(size, times)

    def rows(self, stop: str | None, scale: int = 1) -> Iterator[Block]:
        while (native := self._source.next_block(stop, scale)) is not None:
            yield self._block_class(native, self._projection)

    def rows_in_bulk(self, stop: str | None) -> Iterator[Block]:
        return self.rows(stop, _tuning.BLOCK_SCALE_FOR_JOBS)
