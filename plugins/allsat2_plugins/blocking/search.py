"""The kernel's search on a general CNF, which asks PySAT where dead ends pile up."""

from collections.abc import Iterator

from allsat2.plugin import Block, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.cursor import KernelCursor
from allsat2_plugins._native.solver import KernelSolver
from allsat2_plugins._native.structure import without_dead_gates
from allsat2_plugins._probe import Meter, continued

# It must change whenever the same simplified formula gives other rows.
_SEARCH = "components-1"


def rows(problem: Problem, solver: str) -> Iterator[Block]:
    yield from continued(problem, "blocking") or cursor(problem, solver).rows(None)


def cursor(problem: Problem, solver: str) -> KernelCursor:
    formula, check, spend = without_dead_gates(problem), problem.check, problem.spend
    oracle = KernelSolver(check, solver)
    source = _kernel.GeneralSource(
        formula.num_vars,
        formula.flat,
        formula.projection,
        check,
        oracle,
        problem.wildcards,
        {},
        spend,
        is_hurried=spend is not None and not isinstance(spend, Meter),
    )
    opened = KernelCursor(problem, source)
    # The first model may come from PySAT, and another build of that may find another.
    opened.search = f"{_SEARCH}-{source.fingerprint:016x}"
    return opened
