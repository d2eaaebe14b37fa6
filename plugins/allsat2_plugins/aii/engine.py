"""Rows, counts and diagrams of a 2-CNF, from the kernel."""

import math
from collections.abc import Iterator

from allsat2 import InputError
from allsat2.plugin import Block, Diagram, Problem, compact, memory_limit
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.cursor import KernelCursor
from allsat2_plugins._native.diagram import KernelDiagram, most_diagram_bytes

_DEFAULT_CACHE_BYTES = 2_000_000_000


def rows(problem: Problem) -> Iterator[Block]:
    yield from cursor(problem).rows(None)


def cursor(problem: Problem) -> KernelCursor:
    formula = compact(problem.formula)
    source = _kernel.TwoCnfSource(
        formula.num_vars, formula.flat, formula.projection, problem.check, problem.wildcards
    )
    return KernelCursor(problem, source)


def count(problem: Problem) -> int:
    formula = compact(problem.formula)
    return _counter(problem, problem.jobs).count(formula.num_vars, formula.flat, formula.projection)


def compile(problem: Problem) -> Diagram:
    formula = compact(problem.formula)
    native = _counter(problem, 1).compile(
        formula.num_vars, formula.flat, formula.projection, most_diagram_bytes()
    )
    return KernelDiagram(native, problem.formula.projection)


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
