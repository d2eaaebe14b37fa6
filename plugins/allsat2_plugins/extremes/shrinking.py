"""The extreme models of any CNF, by asking PySAT for ever smaller ones."""

import itertools
from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2 import plugin
from allsat2.plugin import Block, PatternList, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins._native.solver import DEFAULT_SOLVER


class Shrinking:
    """The shown variables must be 1, 2, 3, ..., and each must be in a clause."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._is_maximal = problem.only == "maximal"

    def rows(self) -> Iterator[Block]:
        return in_blocks(self._patterns(), None)

    def count(self) -> int:
        return sum(1 for _ in self._patterns())

    def compile(self) -> _kernel.Diagram:
        return diagram_of_rows(self.rows(), len(self._problem.variables), self._problem.check)

    def _patterns(self) -> Iterator[str]:
        """Each model that is met blocks itself and all above it, as those cannot be minimal."""
        problem, width = self._problem, len(self._problem.variables)
        # Solvers try false first, so maximal models are found as the minimal ones of the opposite.
        clauses = (
            [-x for x in clause] if self._is_maximal else clause for clause in problem.formula
        )
        true, false = "01" if self._is_maximal else "10"
        solver = str(problem.options.get("solver", DEFAULT_SOLVER))
        oracle = plugin.Oracle(clauses, problem.check, solver)
        for found in itertools.count(1):
            if (smaller := oracle.find_model()) is None:
                return
            while smaller is not None:
                problem.check()
                model = smaller[:width]
                oracle.add_clause([-literal for literal in model if literal > 0])
                smaller = oracle.find_model([literal for literal in model if literal < 0])
            problem.report(f"{found:,} models of one component")
            yield "".join([true if literal > 0 else false for literal in model])


def in_blocks(patterns: Iterator[str], projection: tuple[int, ...] | None) -> Iterator[Block]:
    """Single models. The first blocks are small, so that they do not keep the reader waiting."""
    size = 1
    while batch := list(itertools.islice(patterns, size)):
        yield PatternList(batch, projection, len(batch))
        size = min(2 * size, _tuning.MOST_SLOW_ROWS_IN_A_BLOCK)
