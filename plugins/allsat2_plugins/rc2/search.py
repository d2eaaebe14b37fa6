"""RC2 on a solver that counts its steps, and that Ctrl-C and a time-out can stop."""

from collections import defaultdict
from collections.abc import Callable, Generator, Sequence

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF
from pysat.solvers import Glucose3

import _allsat2_tuning as _tuning
from allsat2 import BackendError, Formula

_NO_BUDGET = -1


def cheapest_models(
    formula: Formula, soft: dict[int, int], n: int, spend: Callable[[int], None]
) -> Generator[list[int]]:
    """Over the columns. A model costs the weights of the `soft` literals that it lacks."""
    task = WCNF()
    task.nv = max(formula.num_vars, 1)
    task.soft, task.wght = [[literal] for literal in soft], list(soft.values())
    # Hardening would cut off all models but the best.
    is_weighted = len(set(task.wght)) > 1
    rc2 = RC2Stratified(task, adapt=True, nohard=n > 1) if is_weighted else RC2(task, adapt=True)

    def after_a_call(steps: int, is_hard: bool) -> None:
        spend(steps)
        # Better cores take many more calls, which pay only where the solver has to search.
        rc2.minz = rc2.exhaust = rc2.minz or is_hard

    with rc2:
        rc2.oracle.delete()
        rc2.oracle = _Solver(formula, after_a_call)
        for _ in range(n):
            if (model := rc2.compute()) is None:
                return
            # The cost that RC2 has counted is a lower bound, so this proves the model cheapest.
            if rc2.cost != sum(cost for x, cost in soft.items() if model[abs(x) - 1] != x):
                raise BackendError("rc2 gave a model that is not known to be the cheapest")
            yield (shown := [model[variable - 1] for variable in formula.columns])
            spend(_tuning.RC2_STEPS_FOR_A_COLUMN * task.nv)
            rc2.oracle.add_clause([-literal for literal in shown])
            rc2.adapt = False  # It would find the same groups again.


class _Solver(Glucose3):  # type: ignore[misc]
    """It works in slices, as PySAT's own handler of Ctrl-C leaves the signal blocked."""

    def __init__(self, formula: Formula, spend: Callable[[int, bool], None]) -> None:
        super().__init__()
        self._spend = spend
        self._conflicts_left = _NO_BUDGET
        self._stats = self.accum_stats()
        self._units: set[int] = set()
        self._implied: dict[int, list[int]] = defaultdict(list)
        self.add_clause([last := max(formula.num_vars, 1), -last])  # Each model then has them all.
        for number, clause in enumerate(formula):
            if number % _tuning.CLAUSES_LOADED_AT_ONCE == 0:
                spend(0, False)
            self.add_clause(clause)
            if len(clause) == 1:
                self._units.add(clause[0])
            elif len(clause) == 2 and abs(clause[0]) != abs(clause[1]):
                self._implied[-clause[0]].append(clause[1])
                self._implied[-clause[1]].append(clause[0])

    def propagate(self, assumptions: list[int], phase_saving: int = 0) -> tuple[bool, list[int]]:
        """RC2 asks this for literals that fail or exclude each other, which short clauses show."""
        self._spend(0, False)
        return -assumptions[0] not in self._units, self._implied.get(assumptions[0], [])

    def conf_budget(self, budget: int) -> None:
        self._conflicts_left = budget

    def solve(self, assumptions: Sequence[int] = ()) -> bool | None:
        self._conflicts_left = _NO_BUDGET
        return self.solve_limited(assumptions)

    def solve_limited(
        self, assumptions: Sequence[int] = (), expect_interrupt: bool = False
    ) -> bool | None:
        while True:
            super().conf_budget(_tuning.RC2_SLICE_CONFLICTS)
            answer: bool | None = super().solve_limited(assumptions, expect_interrupt=True)
            before, self._stats = self._stats, self.accum_stats()
            conflicts = self._stats["conflicts"] - before["conflicts"]
            propagations = self._stats["propagations"] - before["propagations"]
            self._spend(
                _tuning.RC2_STEPS_FOR_A_CALL
                + _tuning.RC2_STEPS_FOR_A_LITERAL * (len(assumptions) + propagations)
                + _tuning.RC2_STEPS_FOR_A_CONFLICT * conflicts,
                conflicts >= _tuning.RC2_HARD_CONFLICTS,
            )
            if self._conflicts_left != _NO_BUDGET:
                self._conflicts_left = max(self._conflicts_left - conflicts, 0)
            if answer is not None or self._conflicts_left == 0:
                return answer
