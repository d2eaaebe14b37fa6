"""Counts and diagrams of any CNF, from the kernel. Easy formulas are done before any refining."""

import weakref
from collections.abc import Callable, Generator
from typing import Literal, cast

import _allsat2_tuning as _tuning
from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.prepared import Prepared, no_models, prepare, prepare_thoroughly
from allsat2_plugins._options import warn_of_idle_jobs

Way = Literal["count", "compile"]
# So that a quick try that failed is not made again in the race.
_failed_tries: weakref.WeakKeyDictionary[Problem, object] = weakref.WeakKeyDictionary()


def count(problem: Problem) -> int | None:
    warn_of_idle_jobs(problem, "components")
    if (number := quickly(problem, "count")) is None and problem.steps is None:
        return _refined(problem).count()
    return cast(int | None, number)


def compile(problem: Problem) -> Diagram | None:
    if (diagram := quickly(problem, "compile")) is None and problem.steps is None:
        return _refined(problem).compile()
    return cast(Diagram | None, diagram)


def turns(problem: Problem) -> Generator[int, Callable[[], None], int | Diagram]:
    way: Way = "count" if problem.task == "count" else "compile"
    if (found := quickly(problem, way)) is not None:
        return found
    prepared = _refined(problem)
    share = _tuning.LEAD_ON_PUZZLES if prepared.is_puzzle() else 1
    if way == "count":
        check = yield share
        return prepared.count(lambda steps: check())
    if (found := prepared.compile_within(share * _tuning.STEPS_BEFORE_GIVING_WAY)) is not None:
        return found
    yield share
    return prepared.compile()


def quickly(problem: Problem, way: Way) -> int | Diagram | None:
    """None if it takes more than the problem's `steps`, or without those more than a few."""
    this_try = way, problem.steps, problem.formula
    if _failed_tries.get(problem) == this_try:
        return None
    if (prepared := prepare(problem)) is None:
        return 0 if way == "count" else no_models(problem)
    within = prepared.count_within if way == "count" else prepared.compile_within
    if (found := within(prepared.quick_steps if problem.steps is None else problem.steps)) is None:
        if problem.steps is None:
            prepared.refined()  # It is kept for all who come next.
        _failed_tries[problem] = this_try
    return found


def _refined(problem: Problem) -> Prepared:
    prepared = prepare_thoroughly(problem)
    assert prepared is not None
    return prepared
