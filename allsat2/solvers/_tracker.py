"""Follows the calls to one solver, serves its loops from allsat2's rows, and catches it up after.

A *streak* is a run of models that were each blocked at once, with no other call in between: by
`enum_models`, or by a loop that the user has written. Once it is long enough, a `Stretch` goes on.
"""

from __future__ import annotations

import operator
import time

from _allsat2_tuning import FIRST_LOOK
from allsat2.solvers._ledger import Ledger
from allsat2.solvers._pace import Allowance, Pace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from allsat2.solvers._stretch import Stretch

NEVER = -1


class Tracker(Ledger):
    """All that we know of a solver, so that its shallow copies share it. It never holds the solver,
    which must be freed as soon as the user lets go of it.
    """

    __slots__ = (
        "_asked", "_is_blocked", "_is_by_hand", "_least_work", "_model", "_pace", "expected",
        "is_deleted", "is_interrupted", "keeps_its_loops", "original", "streak", "stretch", "width",
    )  # fmt: skip

    def __init__(self, original: Any) -> None:
        Ledger.__init__(self)
        self.original = original
        """PySAT's class, whose methods we call past our own."""
        self.is_deleted = self.is_interrupted = False
        self.keeps_its_loops = False
        """Whether it has been set up in a way that our rows would not follow."""
        self.stretch: Stretch | None = None
        self.streak = 0
        self.width = 0
        """The length of the streak's clauses."""
        self.expected = NEVER
        """How long `literals` is if one such clause, and no other, has followed `get_model`."""
        self._least_work = 0
        self._pace: Pace | None = None
        self._asked: Any = None  # the streak's assumptions
        self._is_by_hand = False  # whether the stretch is in a loop of the user's
        self._model: list[int] | None = None  # the last that such a stretch has given
        self._is_blocked = True  # whether the user has blocked that since

    def forget(self) -> None:
        if self.stretch is not None:
            self.stretch.is_live = False
        self.is_deleted, self.stretch, self.literals, self.at_mosts = True, None, [], []
        self.streak, self.expected = 0, NEVER

    def interrupt(self) -> None:
        """Another thread calls this, so the loop's own must do the catching up."""
        self.is_interrupted = True
        if (stretch := self.stretch) is not None:
            stretch.is_live = False

    def consider(self, solver: Any, assumptions: Any, projection: list[int] | None) -> None:
        """Starts a stretch if it is time. `projection` is None in a loop of the user's."""
        if type(assumptions) not in (list, tuple):
            self.streak = 0
        elif self._pace is None or self.streak == FIRST_LOOK or self.streak < self._pace.models:
            self._pace = Pace(solver, self.streak, self._least_work)
            self._asked = assumptions[:]
        elif self.streak < self._pace.next_look:
            pass
        elif assumptions != self._asked or not self._can_serve(solver):
            self.streak = 0
        else:
            start = len(self.literals) - self.streak * (self.width + 1)
            if self._pace.is_time(solver, self.streak, self.width, start):
                self._least_work = self._pace.back_off()
                self._start(start, list(assumptions), projection, self._pace.allowance())

    def _can_serve(self, solver: Any) -> bool:
        logs_proof = getattr(solver, "prfile", None) is not None
        return self.is_plain and not self.keeps_its_loops and not logs_proof

    def _start(
        self, start: int, assumptions: list[int], projection: list[int] | None, allowance: Allowance
    ) -> None:
        from allsat2._support.errors import InputError
        from allsat2._types.formula import Formula
        from allsat2.solvers._stretch import Stretch, ends_in_whole_models

        if projection is None and not ends_in_whole_models(self.literals, start, self.width):
            self.streak = 0
            return
        flat = self.literals[:start] + [x for literal in assumptions for x in (literal, 0)]
        try:
            formula = Formula.from_flat(flat, self.width, projection=projection or None)
        except InputError:
            return
        if projection or formula.num_vars == self.width:
            self._model, self._is_blocked = None, True
            self._is_by_hand = projection is None
            self.stretch = Stretch(formula, assumptions, self.literals[start:], allowance)
            if self.is_interrupted:  # It may have come while there was no stretch to end.
                self.stretch.is_live = False

    def next_models(self, solver: Any) -> Iterator[list[int]]:
        """Those of the stretch, on the solver's timer if it has one."""
        assert self.stretch is not None
        return _timed(self.stretch.models, solver) if solver.use_timer else self.stretch.models

    # These three serve a loop of the user's during a stretch. Where they cannot, they catch the
    # solver up and return None or False.

    def solve(self, solver: Any, assumptions: Any) -> bool | None:
        stretch = self.stretch
        assert stretch is not None
        is_alike = self._is_by_hand and type(assumptions) is type(self._asked)
        if stretch.is_live and not self.is_interrupted and is_alike and assumptions == self._asked:
            if self._is_blocked:
                stretch.is_live = False  # It stays so after a Ctrl-C.
                if (model := next(self.next_models(solver), None)) is not None:
                    self._model, self._is_blocked, stretch.is_live = model, False, True
            if stretch.is_live or stretch.is_exhausted:
                solver.status = stretch.is_live
                return stretch.is_live
        self.catch_up(solver)
        return None

    def get_model(self, solver: Any) -> list[int] | None:
        if not self._is_blocked and self._model is not None:
            return self._model[:]
        self.catch_up(solver)
        return None

    def block(self, solver: Any, clause: list[int]) -> bool:
        model = self._model
        if not self._is_blocked and model is not None and _are_opposite(clause, model):
            self._is_blocked = True
            return True
        self.catch_up(solver)
        return False

    def catch_up(self, solver: Any) -> None:
        """Ends a stretch, and takes the real solver to where PySAT's loop would have left it."""
        stretch, self.stretch = self.stretch, None
        if stretch is None:
            return
        stretch.is_live = False
        # After a short stretch that we gave back, the streak goes on, and may be taken over again.
        goes_on = stretch.is_given_back and stretch.passed <= self.streak
        if stretch.passed > 2 * self.streak:
            self._least_work = 0  # It has paid.
        streak, self.streak, self.expected = self.streak, 0, NEVER
        try:
            self._block_all(
                solver, stretch, stretch.models_passed() if goes_on else stretch.cubes()
            )
        except BaseException:
            self.stretch = stretch  # After a Ctrl-C the next call must try again.
            raise
        if goes_on and self._pace is not None:
            self.streak = streak + stretch.passed
            self._pace.leave_out(stretch.passed)

    def _block_all(self, solver: Any, stretch: Stretch, cubes: Iterator[list[int]]) -> None:
        last = None
        for cube in cubes:
            if last is not None:
                self._block_cube(solver, last)
            last = cube
        if last is not None and not stretch.is_exhausted:
            # This makes the last model the solver's own, with values for hidden variables.
            self.original.solve(solver, [*stretch.assumptions, *last])
        if last is not None and self._is_blocked:
            self._block_cube(solver, last)
        if stretch.is_exhausted:
            self.original.solve(solver, stretch.assumptions)

    def _block_cube(self, solver: Any, cube: Sequence[int]) -> None:
        clause = [-literal for literal in cube]
        self.original.add_clause(solver, clause)
        clause.append(0)
        self.literals += clause


def _are_opposite(clause: Any, model: list[int]) -> bool:
    try:
        return len(clause) == len(model) and not any(map(operator.add, clause, model))
    except TypeError:
        return False  # PySAT has its own words for that.


def _timed(models: Iterator[list[int]], solver: Any) -> Iterator[list[int]]:
    while True:
        start = time.process_time()
        model = next(models, None)
        solver.call_time = time.process_time() - start
        solver.accu_time += solver.call_time
        if model is None:
            return
        yield model
