"""Counts and diagrams of any CNF, from the kernel. Easy formulas are done before any refining."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import _allsat2_tuning as _tuning
from allsat2 import plugin
from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.prepared import Prepared, no_models, prepare
from allsat2_plugins._options import warn_of_idle_jobs

if TYPE_CHECKING:
    from fractions import Fraction


def count(problem: Problem) -> int | Fraction | None:
    warn_of_idle_jobs(problem, "components")
    prepared, weights, unit = _prepare_count(problem)
    if prepared is None:
        return 0
    steps = _first_steps(prepared, _tuning.QUICK_STEPS_FOR_A_LITERAL)
    if (number := prepared.count_within(steps, weights)) is None and problem.steps is None:
        number = prepared.refined(steps).count(weights=weights)
    return None if number is None else unit * number


def compile(problem: Problem) -> Diagram | None:
    if (prepared := prepare(problem, "compile")) is None:
        return no_models(problem)
    steps = _first_steps(prepared, _tuning.QUICK_STEPS_FOR_A_LITERAL)
    if (diagram := prepared.compile_within(steps)) is not None:
        return diagram
    prepared.shared()  # A longer try may follow.
    return prepared.refined(steps).compile() if problem.steps is None else None


def turns(problem: Problem) -> Generator[int, Any, int | Fraction | Diagram]:
    return _turns_at_a_count(problem) if problem.task == "count" else _turns_at_a_diagram(problem)


def _turns_at_a_count(problem: Problem) -> Generator[int, Callable[..., None], int | Fraction]:
    """It refines under the clock, so that the rivals need not wait for that."""
    prepared, weights, unit = _prepare_count(problem)
    if prepared is None:
        return 0
    steps = _first_steps(prepared, _tuning.QUICK_COUNT_STEPS_FOR_A_LITERAL)
    if (number := prepared.count_within(steps, weights)) is not None:
        return unit * number
    prepared.shared()
    yield 0
    check = yield _share(prepared)
    return unit * prepared.refined(steps, check).count(check, weights)


def _turns_at_a_diagram(problem: Problem) -> Generator[int, object, Diagram]:
    if (prepared := prepare(problem, "compile")) is None:
        return no_models(problem)
    steps = _first_steps(prepared, _tuning.QUICK_STEPS_FOR_A_LITERAL)
    if (found := prepared.compile_within(steps)) is not None:
        return found
    yield 0
    share = _share(prepared := prepared.refined(steps))
    if (found := prepared.compile_within(share * _tuning.STEPS_BEFORE_GIVING_WAY)) is not None:
        return found
    yield share
    return prepared.compile()


def _prepare_count(problem: Problem) -> tuple[Prepared | None, Sequence[int], int | Fraction]:
    """With whole weights, and their unit."""
    if problem.weights is None:
        return prepare(problem, "count"), (), 1
    numbers, unit, forced = plugin.whole_weights(problem.weights, problem.variables)
    plain = replace(problem, weights=None)
    if forced:
        units = [x for literal in forced for x in (literal, 0)]
        plain.formula = problem.subproblem([*problem.formula.flat, *units]).formula
    pairs = zip(problem.variables, numbers[::2], numbers[1::2], strict=True)
    plain.weighed = tuple(sorted(v for v, false, true in pairs if (false, true) != (1, 1)))
    return prepare(plain, "count"), numbers, unit


def _share(prepared: Prepared) -> int:
    return _tuning.LEAD_ON_PUZZLES if prepared.is_puzzle() else 1


def _first_steps(prepared: Prepared, for_a_literal: int) -> int:
    if prepared.problem.steps is not None:
        return prepared.problem.steps
    return _tuning.QUICK_STEPS + for_a_literal * prepared.native.size
