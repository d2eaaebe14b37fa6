"""A PySAT solver that Ctrl-C and a time-out can stop.

A plain `solve()` keeps Python from running until it is done, and PySAT's own Ctrl-C handler
leaves SIGINT blocked. So a call that is not over at once moves to a thread, where PySAT installs
no handler, and this thread waits and watches. All budgets count conflicts, never seconds, so the
same input gives the same models on every machine.
"""

import functools
import itertools
import threading
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pysat.solvers import Solver, SolverNames

import _allsat2_tuning as _tuning
from allsat2._support.errors import InputError, UnsupportedError
from allsat2._support.stopping import Check, never_stop
from allsat2._support.threads import in_background

_UNFIT = {
    "kissat404": "it cannot take clauses between calls",
    "lingeling": "it cannot be stopped",
    "cryptosat": "it cannot be stopped",
}


@functools.cache
def solver_named(name: str) -> str:
    """The main name of a PySAT solver that can do the job."""
    aliases = {key: names for key, names in vars(SolverNames).items() if not key.startswith("_")}
    for key, names in aliases.items():
        if name.lower() in (key, *names):
            if key in _UNFIT:
                raise UnsupportedError(f"the solver {name} cannot be used: {_UNFIT[key]}")
            return str(key)
    choices = ", ".join(key for key in aliases if key not in _UNFIT)
    raise InputError(f"PySAT has no solver {name!r}; choose from {choices}")


class Attempt(NamedTuple):
    satisfiable: bool | None
    """None if the solver gave up."""
    literals: list[int]
    """A model; or, if there is none, some of the assumptions that are enough to rule all out."""
    conflicts: int
    propagations: int


class Oracle:
    """An incremental SAT solver, by its name in PySAT. It calls `check` while it works."""

    def __init__(
        self, clauses: Iterable[Sequence[int]], check: Check = never_stop, solver: str = "minisat22"
    ) -> None:
        name = solver_named(solver)
        self._check = check
        self._has_interrupt = not name.startswith("cadical")
        self._solver = Solver(name=getattr(SolverNames, name)[0])
        # MapleSAT crashes on a formula without variables.
        self._solver.add_clause([1, -1])
        self._literals = 0
        self._is_large = False
        lists = map(list, clauses)  # PySAT takes any iterable.
        while batch := list(itertools.islice(lists, _tuning.CLAUSES_LOADED_AT_ONCE)):
            check()
            self._add_clauses(batch)
        self._grant_quick_budget()

    def add_clause(self, clause: Sequence[int]) -> None:
        self._add_clauses([list(clause)])

    def _add_clauses(self, clauses: list[list[int]]) -> None:
        self._solver.append_formula(clauses)
        self._literals += sum(map(len, clauses))
        if (
            max(map(len, clauses)) > _tuning.LONGEST_QUICK_CLAUSE
            or self._literals > _tuning.MOST_QUICK_LITERALS
        ):
            self._is_large = True

    def find_model(self, assumptions: Sequence[int] = ()) -> list[int] | None:
        """A model up to the largest variable that the solver has seen, or None."""
        satisfiable = self._solve_here(assumptions)
        if satisfiable is None:
            satisfiable = self._solve_in_thread(assumptions, None)
        return self._solver.get_model() if satisfiable else None

    def attempt(self, assumptions: Sequence[int], most_conflicts: int | None) -> Attempt:
        """Like `find_model`, but it gives up after about so many conflicts, and tells more."""
        before = self._solver.accum_stats()

        def spent(kind: str) -> int:
            return int(self._solver.accum_stats()[kind] - before[kind])

        self._grant_quick_budget(most_conflicts)
        satisfiable = self._solve_here(assumptions)
        if satisfiable is None:
            left = None if most_conflicts is None else most_conflicts - spent("conflicts")
            satisfiable = self._solve_in_thread(assumptions, left)
        literals = []
        if satisfiable is not None:
            literals = self._solver.get_model() if satisfiable else self._solver.get_core()
        return Attempt(satisfiable, literals or [], spent("conflicts"), spent("propagations"))

    def _grant_quick_budget(self, most_conflicts: int | None = None) -> None:
        """One budget lasts for many calls."""
        if self._has_interrupt:
            self._solver.conf_budget(
                min(_tuning.QUICK_CONFLICTS, most_conflicts or _tuning.QUICK_CONFLICTS)
            )
            self._solver.prop_budget(_tuning.QUICK_PROPAGATIONS)

    def _solve_here(self, assumptions: Sequence[int]) -> bool | None:
        if self._is_large or not self._has_interrupt:
            return None
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return answer

    def _solve_in_thread(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        if conflicts is not None and conflicts <= 0:
            return None
        # The thread holds the solver, which is freed only once nobody does.
        solver = self._solver
        abandoned = threading.Event()
        if self._has_interrupt:
            budgets: Iterable[int] = [conflicts] if conflicts else itertools.repeat(-1)
        elif conflicts is None:
            budgets = itertools.repeat(_tuning.SLICE_CONFLICTS)
        else:
            budgets = (
                min(left, _tuning.SLICE_CONFLICTS)
                for left in range(conflicts, 0, -_tuning.SLICE_CONFLICTS)
            )

        def work() -> bool | None:
            for budget in budgets:
                if self._has_interrupt:
                    solver.prop_budget(-1)  # On Windows, lifting the other budget leaves this one.
                solver.conf_budget(budget)
                answer: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
                if answer is not None or abandoned.is_set():
                    return answer
            return None

        try:
            satisfiable = in_background(work).result(self._check)
        except BaseException:
            abandoned.set()
            if self._has_interrupt:
                solver.interrupt()
            raise
        self._grant_quick_budget()
        return satisfiable
