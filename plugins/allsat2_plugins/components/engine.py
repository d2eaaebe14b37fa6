"""Counts and diagrams of any CNF, from the kernel. Easy formulas are done before any refining."""

from collections.abc import Callable, Generator

from allsat2.plugin import Diagram, Problem
from allsat2_plugins import _tuning
from allsat2_plugins._counters.prepared import no_models, prepare
from allsat2_plugins._options import warn_of_idle_jobs


def count(problem: Problem) -> int | None:
    warn_of_idle_jobs(problem, "components")
    if (prepared := prepare(problem)) is None:
        return 0
    if problem.steps is not None:
        return prepared.count_within(problem.steps)
    return prepared.count_within(prepared.quick_steps) or prepared.refined().count()


def compile(problem: Problem) -> Diagram | None:
    if (prepared := prepare(problem)) is None:
        return no_models(problem)
    if problem.steps is not None:
        return prepared.compile_within(problem.steps)
    return prepared.compile_within(prepared.quick_steps) or prepared.refined().compile()


def turns(problem: Problem) -> Generator[int, Callable[[], None], int | Diagram]:
    is_a_count = problem.task == "count"
    if (prepared := prepare(problem)) is None:
        return 0 if is_a_count else no_models(problem)
    within = prepared.count_within if is_a_count else prepared.compile_within
    if (found := within(prepared.quick_steps)) is not None:
        return found
    prepared = prepared.refined()
    share = _tuning.LEAD_ON_PUZZLES if prepared.is_puzzle() else 1
    if is_a_count:
        check = yield share
        return prepared.count(lambda steps: check())
    if (found := prepared.compile_within(share * _tuning.STEPS_BEFORE_GIVING_WAY)) is not None:
        return found
    yield share
    return prepared.compile()
