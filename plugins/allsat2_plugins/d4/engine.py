"""Counts and diagrams of any CNF, from d4."""

from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.in_child import d4_count
from allsat2_plugins._counters.isolated import compile_by_d4, count_in_child
from allsat2_plugins._counters.prepared import no_models, prepare


def count(problem: Problem) -> int:
    return count_in_child("d4", problem, d4_count)


def compile(problem: Problem) -> Diagram:
    prepared = prepare(problem)
    return no_models(problem) if prepared is None else compile_by_d4(prepared.refined())
