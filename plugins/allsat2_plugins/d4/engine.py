"""Counts and diagrams of any CNF, from d4."""

from allsat2._digits import from_decimal
from allsat2.plugin import Diagram, Problem
from allsat2_plugins._isolation import run_isolated
from allsat2_plugins.aii import _kernel
from allsat2_plugins.aii.diagram import KernelDiagram, most_diagram_bytes


def count(problem: Problem) -> int:
    return from_decimal(run_isolated("d4", "d4_count", problem).decode())


def compile(problem: Problem) -> Diagram:
    circuit = run_isolated("d4", "d4_compile", problem)
    native = _kernel.read_nnf(circuit, problem.variables, most_diagram_bytes(), problem.check)
    return KernelDiagram(native, problem.formula.projection)
