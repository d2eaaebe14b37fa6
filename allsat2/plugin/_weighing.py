"""Lets a backend that only compiles count by weights: the walker goes over its diagram."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING, Any

from allsat2._support.stopping import Check
from allsat2._types.diagram import Diagram, assuming, rows_of_any
from allsat2.plugin._backend import Backend, Problem
from allsat2.plugin._dispatch import helper, to_compile

if TYPE_CHECKING:
    from fractions import Fraction


def engine_for(backend: Backend, problem: Problem) -> Any:
    is_lacking = problem.weights is not None and "weights" not in backend.capabilities
    return _Weighing(backend.engine()) if is_lacking else backend.engine()


class _Weighing:
    def __init__(self, compiler: Any) -> None:
        self._compiler = compiler

    def count(self, problem: Problem) -> Fraction | None:
        return _total(self._compiler.compile(to_compile(problem)), problem)

    def turns(self, problem: Problem) -> Generator[int, Check, Fraction | None]:
        return _total((yield from self._compiler.turns(to_compile(problem))), problem)


def _total(diagram: Diagram | None, problem: Problem) -> Fraction | None:
    from allsat2._types.weights import whole_weights  # It needs `fractions`, a slow import.

    if diagram is None:
        return None
    check, projection, width = problem.check, problem.formula.projection, len(problem.variables)
    numbers, unit, forced = whole_weights(problem.weights or {}, problem.variables)
    if forced:
        diagram = assuming(diagram.with_check(check), forced, problem.variables)
    rows = rows_of_any(diagram, width, check)
    walker = helper("walk").engine().walker(diagram, rows, projection, width, check)
    return unit * int(sum(walker.totals(None, numbers, check).values()))
