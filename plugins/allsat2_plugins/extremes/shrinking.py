"""The extreme models of any CNF, by asking PySAT for ever smaller ones."""

import itertools
from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2 import plugin
from allsat2.plugin import Block, Problem
from allsat2_plugins._native.blocks import in_blocks
from allsat2_plugins._native.solver import DEFAULT_SOLVER


class Shrinking:
    """The shown variables must be 1, 2, 3, ..., and each must be in a clause."""

    def __init__(self, problem: Problem, most_rare: int | None) -> None:
        self.steps = 0
        """About how many it has taken."""
        self._problem = problem
        self._most_rare = most_rare
        self._is_maximal = problem.only == "maximal"

    def rows(self) -> Iterator[Block]:
        return in_blocks(self.patterns(), None)

    def patterns(self) -> Iterator[str]:
        """Each model that is met blocks itself and all above it, as those cannot be minimal."""
        problem, width = self._problem, len(self._problem.variables)
        # Solvers try false first, so maximal models are found as the minimal ones of the opposite.
        clauses = (
            [-x for x in clause] if self._is_maximal else clause for clause in problem.formula
        )
        true, false = "01" if self._is_maximal else "10"
        solver = str(problem.options.get("solver", DEFAULT_SOLVER))
        oracle = plugin.Oracle(
            itertools.chain(clauses, self._few_are_true()), problem.check, solver
        )
        for found in itertools.count(1):
            if (smaller := oracle.find_model()) is None:
                return
            while smaller is not None:
                self._spend(len(smaller), found)
                model = smaller[:width]
                oracle.add_clause([-literal for literal in model if literal > 0])
                smaller = oracle.find_model([literal for literal in model if literal < 0])
            problem.report(f"{found:,} models of one component")
            yield "".join([true if literal > 0 else false for literal in model])

    def _few_are_true(self) -> list[list[int]]:
        width, most = len(self._problem.variables), self._most_rare
        if most is None or most >= width or most * width > _tuning.MOST_HELPERS_FOR_PRUNING:
            return []
        from pysat.card import CardEnc

        shown, last = list(range(1, width + 1)), self._problem.formula.num_vars
        return list(CardEnc.atmost(shown, most, top_id=last).clauses)

    def _spend(self, variables: int, earlier_models: int) -> None:
        """For one call of the solver."""
        self._problem.check()
        work = _tuning.PYSAT_FOR_A_MODEL + _tuning.PYSAT_FOR_A_LITERAL * variables
        work += _tuning.PYSAT_FOR_AN_EARLIER_MODEL * earlier_models
        self.steps += (steps := work // _tuning.OURS_FOR_A_STEP)
        if self._problem.spend is not None:
            self._problem.spend(steps)
