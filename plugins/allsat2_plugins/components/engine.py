"""Counts and diagrams of any CNF, from the kernel. Easy formulas are done before any refining."""

from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.prepared import no_models, prepare
from allsat2_plugins._options import warn_of_idle_jobs


def count(problem: Problem) -> int:
    warn_of_idle_jobs(problem, "components")
    if (prepared := prepare(problem)) is None:
        return 0
    return prepared.count_within(prepared.quick_steps) or prepared.refined().count()


def compile(problem: Problem) -> Diagram:
    if (prepared := prepare(problem)) is None:
        return no_models(problem)
    return prepared.compile_within(prepared.quick_steps) or prepared.refined().compile()
