"""Hands the kernel's rows on as blocks, with its fast paths for text and models."""

from collections.abc import Iterable, Iterator

from allsat2._digits import power_of_two_text
from allsat2.plugin import Block, Problem
from allsat2_plugins.aii import _kernel


def rows(problem: Problem) -> Iterator[Block]:
    formula = problem.formula
    source = _kernel.RowSource(formula.num_vars, formula.flat, formula.projection, problem.check)
    while not source.exhausted:
        yield KernelBlock(source.next_block(), formula.projection)


class KernelBlock(Block):
    def __init__(self, native: _kernel.RowBlock, projection: tuple[int, ...] | None) -> None:
        self.projection = projection
        self._native = native

    def __len__(self) -> int:
        return len(self._native)

    def patterns(self) -> Iterable[str]:
        return self._native.patterns()

    def count(self) -> int:
        return self._native.count()

    def model_batches(self) -> Iterator[list[list[int]]]:
        return iter(_kernel.ModelLists(self._native, self.projection).next_batch, [])

    def json_lines(self) -> bytes:
        return self._native.json_lines(power_of_two_text)

    def cube_lines(self) -> bytes:
        return self._native.cube_lines(self.projection)

    def model_lines(self) -> Iterator[bytes]:
        return iter(_kernel.ModelLines(self._native, self.projection).next_batch, b"")
