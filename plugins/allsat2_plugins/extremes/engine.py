"""The extreme models of a formula are all combinations of those of its components."""

import itertools
import math
import operator
from collections.abc import Iterable, Iterator, Sequence

from allsat2.plugin import Block, Diagram, Problem
from allsat2_plugins import _options
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins._native.solver import build_of_pysat, require_repeatable_models
from allsat2_plugins.extremes.components import Component, split
from allsat2_plugins.extremes.shrinking import Shrinking, in_blocks
from allsat2_plugins.extremes.two_cnf import TwoCnf

# It must change whenever the same problem gets its rows in another order.
_SEARCH = "extremes-1"


def rows(problem: Problem) -> Iterator[Block]:
    _options.warn_of_idle_counting_options(problem, _options.CACHE | _options.WITHOUT)
    components = split(problem)
    if len(components) == 1:
        yield from _method(components[0]).rows()
        return
    columns = [column for component in components for column in component.columns]
    places = sorted(range(len(columns)), key=columns.__getitem__)
    in_order = operator.itemgetter(*places) if places else str
    sources = [_patterns(_method(component).rows()) for component in components]
    patterns = ("".join(in_order("".join(pieces))) for pieces in _combinations(sources))
    yield from in_blocks(patterns, problem.formula.projection)


def search(problem: Problem) -> str:
    if not problem.is_2cnf:
        require_repeatable_models()
    return f"{_SEARCH}-{build_of_pysat()}"


def count(problem: Problem) -> int:
    _options.warn_of_idle_jobs(problem, "extremes")
    return math.prod(_method(component).count() for component in split(problem))


def compile(problem: Problem) -> Diagram:
    diagrams = [(_method(component).compile(), component.columns) for component in split(problem)]
    whole = diagrams[0][0]
    if len(diagrams) > 1:
        zeros = "0" * len(problem.variables)
        whole = _kernel.combine(diagrams, zeros, most_diagram_bytes(), problem.check)
    return KernelDiagram(whole, problem.formula.projection)


def _method(component: Component) -> TwoCnf | Shrinking:
    return (TwoCnf if component.problem.is_2cnf else Shrinking)(component.problem)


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
