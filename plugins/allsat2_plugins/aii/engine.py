"""Rows, counts and diagrams of a 2-CNF, from the kernel."""

import math
from collections.abc import Iterator

from allsat2 import InputError
from allsat2.plugin import Block, Cursor, Diagram, NoSuchRowError, Problem, memory_limit
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock, WildcardBlock
from allsat2_plugins._native.diagram import KernelDiagram, most_diagram_bytes

_DEFAULT_CACHE_BYTES = 2_000_000_000
_BYTES_AHEAD = 1 << 20  # A job works so far in one call, to take the GIL less often.


def rows(problem: Problem) -> Iterator[Block]:
    yield from KernelCursor(problem).rows(None)


def cursor(problem: Problem) -> Cursor:
    return KernelCursor(problem)


def count(problem: Problem) -> int:
    formula = problem.formula
    return _counter(problem, problem.jobs).count(formula.num_vars, formula.flat, formula.projection)


def compile(problem: Problem) -> Diagram:
    formula = problem.formula
    native = _counter(problem, 1).compile(
        formula.num_vars, formula.flat, formula.projection, most_diagram_bytes()
    )
    return KernelDiagram(native, formula.projection)


def _counter(problem: Problem, threads: int) -> _kernel.TwoCnfCounter:
    def check(decisions: int, cache_bytes: int) -> None:
        problem.check()
        problem.report(f"{decisions:,} decisions, {cache_bytes / 1e6:,.0f} MB of cache")

    return _kernel.TwoCnfCounter(_cache_bytes(problem), check, threads=threads)


def _cache_bytes(problem: Problem) -> int:
    if (given := problem.options.get("cache_mb")) is None:
        return min(_DEFAULT_CACHE_BYTES, memory_limit() // 4)
    try:
        megabytes = float(given)
    except (TypeError, ValueError):
        megabytes = math.nan
    if math.isnan(megabytes) or megabytes < 0:
        raise InputError(f"the option cache_mb is a number of megabytes, not {given!r}")
    return int(min(megabytes * 1e6, memory_limit()))


class KernelCursor(Cursor):
    """The size of a subtree is its number of undecided elements."""

    releases_gil = True

    def __init__(self, problem: Problem) -> None:
        formula = problem.formula
        self._projection = formula.projection
        self._block_class = WildcardBlock if problem.wildcards else KernelBlock
        self._source = _kernel.RowSource(
            formula.num_vars, formula.flat, formula.projection, problem.check, problem.wildcards
        )
        self.size = self._source.size

    @property
    def pattern(self) -> str | None:
        return self._source.pattern

    def seek(self, pattern: str | None) -> None:
        if pattern is None:
            self._source.seek(None)
        elif pattern != self.pattern and not self._source.seek(pattern):
            raise NoSuchRowError

    def skip(self, size: int) -> None:
        self._source.skip(size, 1)

    def skip_many(self, size: int, times: int) -> int:
        return self._source.skip(size, times)

    def rows(self, stop: str | None, bytes_ahead: int = 0) -> Iterator[Block]:
        while not self._source.exhausted and (found := self._source.next_blocks(stop, bytes_ahead)):
            for native in found:
                yield self._block_class(native, self._projection)

    def rows_in_bulk(self, stop: str | None) -> Iterator[Block]:
        return self.rows(stop, _BYTES_AHEAD)
