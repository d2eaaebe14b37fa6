"""Counts and diagrams of any CNF, from the kernel. Easy formulas are done before any refining."""

from collections.abc import Callable, Generator

import _allsat2_tuning as _tuning
from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.prepared import Prepared, Way, no_models, prepare
from allsat2_plugins._options import warn_of_idle_jobs


def count(problem: Problem) -> int | None:
    warn_of_idle_jobs(problem, "components")
    if (prepared := prepare(problem, "count")) is None:
        return 0
    if (number := prepared.count_within(_first_steps(prepared))) is None and problem.steps is None:
        return prepared.refined().count()
    return number


def compile(problem: Problem) -> Diagram | None:
    if (prepared := prepare(problem, "compile")) is None:
        return no_models(problem)
    diagram = prepared.compile_within(_first_steps(prepared))
    return prepared.refined().compile() if diagram is None and problem.steps is None else diagram


def turns(problem: Problem) -> Generator[int, Callable[[], None], int | Diagram]:
    way: Way = "count" if problem.task == "count" else "compile"
    if (prepared := prepare(problem, way)) is None:
        return 0 if way == "count" else no_models(problem)
    within = prepared.count_within if way == "count" else prepared.compile_within
    if (found := within(_first_steps(prepared))) is not None:
        return found
    yield 0
    prepared = prepared.refined()
    share = _tuning.LEAD_ON_PUZZLES if prepared.is_puzzle() else 1
    if way == "count":
        check = yield share
        return prepared.count(lambda steps: check())
    if (found := prepared.compile_within(share * _tuning.STEPS_BEFORE_GIVING_WAY)) is not None:
        return found
    yield share
    return prepared.compile()


def _first_steps(prepared: Prepared) -> int:
    if prepared.problem.steps is not None:
        return prepared.problem.steps
    return _tuning.QUICK_STEPS + _tuning.QUICK_STEPS_FOR_A_LITERAL * prepared.native.size
