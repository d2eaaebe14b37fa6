"""A PySAT solver that Ctrl-C and a time-out can stop.

A plain `solve()` keeps Python from running until it is done, and PySAT's own Ctrl-C handler
leaves SIGINT blocked. So a call that is not over at once moves to a thread, where PySAT installs
no handler, and this thread waits and watches. All budgets count conflicts, never seconds, so the
same input gives the same models on every machine.
"""

import functools
import threading
from collections.abc import Callable, Iterable, Sequence

from typing import NamedTuple

from pysat.solvers import Solver, SolverNames

from allsat2._support.errors import InputError, UnsupportedError
from allsat2._support.stopping import Background, Check, checking, never_stop

# A call within this budget is over too soon to need a thread.
_QUICK_CONFLICTS = 1000
_QUICK_PROPAGATIONS = 500_000
# CaDiCaL has no interrupt, so it works in slices.
_SLICE_CONFLICTS = 500
_ENDLESS = 1 << 30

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
        self.add_clause: Callable[[Sequence[int]], None] = self._solver.add_clause
        for clause in checking(clauses, check):
            self.add_clause(clause)

    def find_model(self, assumptions: Sequence[int] = ()) -> list[int] | None:
        """A model up to the largest variable that the solver has seen, or None."""
        return self._solver.get_model() if self._solve(assumptions, None) else None

    def attempt(self, assumptions: Sequence[int], most_conflicts: int | None) -> Attempt:
        """Like `find_model`, but gives up after about so many conflicts, and tells more."""
        before = self._conflicts()
        satisfiable = self._solve(assumptions, most_conflicts)
        literals = []
        if satisfiable is not None:
            literals = self._solver.get_model() if satisfiable else self._solver.get_core()
        return Attempt(satisfiable, literals or [], self._conflicts() - before)

    def _conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def _solve(self, assumptions: Sequence[int], most_conflicts: int | None) -> bool | None:
        if self._has_interrupt:
            before = self._conflicts()
            self._solver.conf_budget(min(_QUICK_CONFLICTS, most_conflicts or _QUICK_CONFLICTS))
            self._solver.prop_budget(_QUICK_PROPAGATIONS)
            satisfiable: bool | None = self._solver.solve_limited(assumptions, True)
            if satisfiable is not None:
                return satisfiable
            if most_conflicts is not None:
                most_conflicts -= self._conflicts() - before
                if most_conflicts <= 0:
                    return None
            self._solver.prop_budget(-1)
        return self._solve_in_thread(assumptions, most_conflicts)

    def _solve_in_thread(self, assumptions: Sequence[int], most_conflicts: int | None) -> bool | None:
        # The thread holds the solver, which is freed only once nobody does.
        solver = self._solver
        abandoned = threading.Event()

        def work() -> bool | None:
            answer, left = None, most_conflicts or _ENDLESS
            while answer is None and left > 0 and not abandoned.is_set():
                conflicts = min(left, _ENDLESS if self._has_interrupt else _SLICE_CONFLICTS)
                solver.conf_budget(conflicts)
                answer = solver.solve_limited(assumptions, expect_interrupt=True)
                left -= conflicts if most_conflicts else 0
            return answer

        try:
            return Background(work).result(self._check)
        except BaseException:
            abandoned.set()
            if self._has_interrupt:
                solver.interrupt()
            raise
