"""Blocks whole cubes, and has the 2-CNF backend list the models under each.

Of each SAT model, the kernel's cube tree keeps just enough literals to leave a 2-CNF.
"""

from array import array
from collections.abc import Iterator
from typing import Any

from allsat2 import Row, UnsupportedError
from allsat2._formula import assemble
from allsat2.plugin import Block, Problem, choose_backend
from allsat2_plugins.aii._kernel import CubeSource
from allsat2_plugins.blocking.oracle import Oracle

_LEAST_CLAUSES_BEFORE_RENEWAL = 500


def rows_by_handoff(problem: Problem, solver: str) -> Iterator[str | Row | Block]:
    """Raises BackendError at once if no other backend takes 2-CNF."""
    backend, engine = choose_backend(_remainder(problem, b""))
    if backend.name == "blocking":
        raise UnsupportedError("no other backend takes 2-CNF")
    return _rows(problem, solver, engine)


def _rows(problem: Problem, solver: str, engine: Any) -> Iterator[str | Row | Block]:
    formula = problem.formula
    cubes = CubeSource(formula.num_vars, formula.flat, formula.projection, problem.check)
    blocker = _Blocker(problem, solver)
    model = blocker.oracle.find_model()
    while True:
        if model is not None:
            yield from engine.rows(_remainder(problem, cubes.descend(model)))
        problem.check()
        if not (clause := cubes.next_branch()):
            return
        blocker.block(clause)
        # Staying under the decisions so far makes neighbouring cubes come one after the other,
        # so that one short clause soon stands for all of them.
        model = blocker.oracle.find_model([-literal for literal in clause[:-1]])


def _remainder(problem: Problem, literals: bytes) -> Problem:
    formula = assemble(array("i", literals), problem.formula.num_vars, problem.formula.projection)
    return Problem(formula, wildcards=problem.wildcards, check=problem.check)


class _Blocker:
    """Keeps the solver from slowing down under its blocking clauses.

    A clause from the cube tree subsumes every earlier one that is longer. PySAT cannot remove
    those, so now and then a new solver takes over with only the others.
    """

    def __init__(self, problem: Problem, solver: str) -> None:
        self.oracle = Oracle(solver, problem)
        self._problem = problem
        self._solver = solver
        self._needed: list[list[int]] = []
        self._subsumed = 0
        self._most_subsumed = max(_LEAST_CLAUSES_BEFORE_RENEWAL, 2 * len(problem.formula))

    def block(self, clause: list[int]) -> None:
        while self._needed and len(self._needed[-1]) > len(clause):
            self._needed.pop()
            self._subsumed += 1
        self._needed.append(clause)
        if self._subsumed < self._most_subsumed:
            self.oracle.add_clause(clause)
            return
        self.oracle = Oracle(self._solver, self._problem)
        self._subsumed = 0
        for needed in self._needed:
            self.oracle.add_clause(needed)
