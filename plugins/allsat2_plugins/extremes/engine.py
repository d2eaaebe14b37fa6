"""The extreme models of a formula are all combinations of those of its components."""

import itertools
import math
import operator
from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import Any, Literal

import _allsat2_tuning as _tuning
from allsat2.plugin import Block, Diagram, Problem
from allsat2_plugins import _options
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import in_blocks
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins._native.solver import build_of_pysat, require_repeatable_models
from allsat2_plugins._pruning import most_rare
from allsat2_plugins.extremes.components import Component, split
from allsat2_plugins.extremes.shrinking import Shrinking
from allsat2_plugins.extremes.two_cnf import TwoCnf

# It must change whenever the same problem gets its rows in another order.
_SEARCH = "extremes-2"


def rows(problem: Problem) -> Iterator[Block]:
    _options.warn_of_idle_counting_options(problem, _options.CACHE | _options.WITHOUT)
    components = split(problem)
    if len(components) == 1:
        yield from _method(problem, components[0]).rows()
        return
    columns = [column for component in components for column in component.columns]
    places = sorted(range(len(columns)), key=columns.__getitem__)
    in_order = operator.itemgetter(*places) if places else str
    sources = [_patterns(_method(problem, component).rows()) for component in components]
    patterns = ("".join(in_order("".join(pieces))) for pieces in _combinations(sources))
    yield from in_blocks(patterns, problem.formula.projection)


def search(problem: Problem) -> str:
    if not problem.is_2cnf:
        require_repeatable_models()
    return f"{_SEARCH}-{build_of_pysat()}"


def count(problem: Problem) -> int:
    return math.prod(_to_the_end(_results(problem, split(problem), "count")))


def compile(problem: Problem) -> Diagram:
    """With a `size`, it may lack the models of other sizes."""
    components = split(problem)
    return _combined(problem, components, _to_the_end(_results(problem, components, "compile")))


def turns(problem: Problem) -> Generator[int, object, int | Diagram]:
    components = split(problem)
    if problem.task == "count":
        return math.prod((yield from _results(problem, components, "count")))
    return _combined(problem, components, (yield from _results(problem, components, "compile")))


def _results(
    problem: Problem, components: list[Component], way: Literal["count", "compile"]
) -> Generator[int, object, list[Any]]:
    """For each component. It gives way whenever its steps have doubled."""
    if way == "count":
        _options.warn_of_idle_jobs(problem, "extremes")
    results: list[Any] = []
    spent, allowed = 0, _tuning.SHRINKING_STEPS
    for component in components:
        if isinstance(method := _method(problem, component), TwoCnf):
            results.append(getattr(method, way)())
            continue
        number, union = 0, _kernel.RowUnion(len(component.columns), most_diagram_bytes())
        for pattern in method.patterns():
            number += 1
            union.add_patterns([pattern] if way == "compile" else [])
            if spent + method.steps > allowed:
                allowed *= 2
                yield 0
        spent += method.steps
        results.append(number if way == "count" else union.finish())
    return results


def _to_the_end(work: Generator[int, object, list[Any]]) -> list[Any]:
    try:
        while True:
            next(work)
    except StopIteration as end:
        return list(end.value)


def _combined(
    problem: Problem, components: list[Component], diagrams: list[_kernel.Diagram]
) -> Diagram:
    whole = diagrams[0]
    if len(diagrams) > 1:
        parts = [(own, one.columns) for own, one in zip(diagrams, components, strict=True)]
        zeros = "0" * len(problem.variables)
        whole = _kernel.combine(parts, zeros, most_diagram_bytes(), problem.check)
    return KernelDiagram(whole, problem.formula.projection)


def _method(whole: Problem, component: Component) -> TwoCnf | Shrinking:
    return (TwoCnf if component.problem.is_2cnf else Shrinking)(component.problem, most_rare(whole))


def _patterns(blocks: Iterable[Block]) -> Iterator[str]:
    return itertools.chain.from_iterable(block.patterns() for block in blocks)


def _combinations(sources: Sequence[Iterator[str]]) -> Iterator[list[str]]:
    """Like `itertools.product`, but it reads no source ahead, and does not keep the first."""
    first, *others = sources
    seen = [list(itertools.islice(source, 1)) for source in others]
    places = [0] * len(others)

    def advance(wheel: int) -> bool:
        places[wheel] += 1
        if places[wheel] == len(seen[wheel]):
            seen[wheel] += itertools.islice(others[wheel], 1)
        places[wheel] %= len(seen[wheel])
        return places[wheel] > 0

    for piece in first if all(seen) else ():
        yield [piece, *map(operator.getitem, seen, places)]
        while any(map(advance, range(len(others)))):
            yield [piece, *map(operator.getitem, seen, places)]
