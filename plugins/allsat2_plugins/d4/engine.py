"""Counts and diagrams of any CNF, from d4."""

from allsat2.plugin import Diagram, Problem
from allsat2_plugins._counters.in_child import d4_compile, d4_count
from allsat2_plugins._counters.isolated import Isolated
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram, most_diagram_bytes


def count(problem: Problem) -> int:
    return Isolated("d4", problem).count(d4_count)


def compile(problem: Problem) -> Diagram:
    isolated = Isolated("d4", problem)
    circuit = isolated.run(d4_compile)
    native = _kernel.read_nnf(circuit, isolated.columns, most_diagram_bytes(), problem.check)
    return KernelDiagram(native, problem.formula.projection)
