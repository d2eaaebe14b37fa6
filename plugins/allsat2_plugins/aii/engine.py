"""Rows, counts and diagrams of a 2-CNF, from the kernel."""

from collections.abc import Callable, Iterator

from allsat2.plugin import Block, Diagram, Problem, compact
from allsat2_plugins import _options
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.cursor import KernelCursor
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import cache_bytes, most_diagram_bytes, within_the_machine


def rows(problem: Problem) -> Iterator[Block]:
    _options.warn_of_idle_counting_options(problem, _options.CACHE)
    return _all_rows(problem)


def _all_rows(problem: Problem) -> Iterator[Block]:
    yield from cursor(problem).rows(None)


def cursor(problem: Problem) -> KernelCursor:
    formula = compact(problem.formula)
    source = _kernel.TwoCnfSource(
        formula.num_vars,
        formula.flat,
        formula.projection,
        problem.check,
        problem.wildcards,
        spend=problem.spend,
    )
    return KernelCursor(problem, source)


def count(problem: Problem) -> int | None:
    if problem.steps is not None:  # Only compiling can be bounded.
        diagram = compile(problem)
        return None if diagram is None else diagram.count()
    formula = compact(problem.formula)
    return _counter(problem, problem.jobs).count(formula.num_vars, formula.flat, formula.projection)


def compile(problem: Problem) -> Diagram | None:
    formula, steps = compact(problem.formula), problem.steps
    room = most_diagram_bytes(is_a_try=steps is not None)
    with within_the_machine() as check_memory:
        counter = _counter(problem, 1, check_memory)
        native = counter.compile(formula.num_vars, formula.flat, formula.projection, room, steps)
    return None if native is None else KernelDiagram(native, problem.formula.projection)


def _counter(
    problem: Problem, threads: int, check_memory: Callable[[], None] = lambda: None
) -> _kernel.TwoCnfCounter:
    def check(decisions: int, cached: int) -> None:
        problem.check()
        check_memory()
        problem.report(f"{decisions:,} decisions, {cached / 1e6:,.0f} MB of cache")

    return _kernel.TwoCnfCounter(cache_bytes(problem), check, threads=threads)
