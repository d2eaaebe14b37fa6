"""Counts and diagrams of any CNF, from d4."""

import functools

from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters import isolated
from allsat2_plugins._counters.in_child import d4_compile, d4_count
from allsat2_plugins._counters.prepared import no_models, prepare_thoroughly

child = functools.partial(isolated.counting_job, counter=d4_count)


def count(problem: Problem) -> int:
    return isolated.count_in_child("d4", problem, d4_count)


def compile(problem: Problem) -> Diagram:
    if (prepared := prepare_thoroughly(problem, "compile")) is None:
        return no_models(problem)
    if isolated.is_trivial(prepared):
        return prepared.compile()
    with isolated.dimacs_file(prepared) as path:
        circuit = isolated.run_in_child("d4", problem, functools.partial(d4_compile, path))
    return prepared.lift_circuit(circuit)
