"""When to take a loop over from PySAT, and when to give it back.

Nobody knows when a loop will be left. So we risk only a share of the work that PySAT has done in
it. Work is counted, not timed, so that a program gets its models in the same order every time. Its
unit is about a nanosecond.
"""

from __future__ import annotations

import _allsat2_tuning as _tuning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Imports:
    """They are paid once, by all the loops of a process together."""

    unpaid = _tuning.SAFETY_FOR_IMPORTS * _tuning.OURS_FOR_IMPORTS


class Pace:
    """PySAT's work in one loop. `next_look` is the number of models at which to ask again."""

    def __init__(self, solver: Any, models: int, least_work: int) -> None:
        self.models = self._first_models = models
        self.next_look = models + 1
        self._least_work = least_work
        self._work = 0
        self._stats = _stats(solver)

    def is_time(self, solver: Any, models: int, width: int, formula_size: int) -> bool:
        stats, more_models = _stats(solver), models - self.models
        conflicts, propagations = (new - old for new, old in zip(stats, self._stats, strict=True))
        # Each blocking clause causes a conflict, which is a cheap one.
        more_work = (
            more_models
            * (
                _tuning.PYSAT_FOR_A_MODEL
                + width * _tuning.PYSAT_FOR_A_LITERAL
                + self.models * _tuning.PYSAT_FOR_AN_EARLIER_MODEL
            )
            + propagations * _tuning.PYSAT_FOR_A_PROPAGATION
            + max(conflicts - more_models, 0) * _tuning.PYSAT_FOR_A_CONFLICT
        )
        self._stats, self.models, self.next_look = stats, models, models + models // 8
        self._work += more_work
        _Imports.unpaid -= more_work
        set_up = _tuning.OURS_FOR_A_START + formula_size * _tuning.OURS_FOR_A_LITERAL
        return _Imports.unpaid <= 0 and self._work >= max(_tuning.SAFETY * set_up, self._least_work)

    def leave_out(self, models: int) -> None:
        """These have joined the loop's, but were not PySAT's work."""
        self.models += models
        self._first_models += models
        self.next_look += models

    def back_off(self) -> int:
        """Returns the work to wait for, in this loop and in later ones, if the attempt fails."""
        self._least_work = _tuning.BACKING_OFF * self._work
        return self._least_work

    def allowance(self) -> Allowance:
        for_a_model = self._work * _tuning.SHARE_OF_A_MODEL / (self.models - self._first_models)
        steps = self._work // _tuning.SAFETY // _tuning.OURS_FOR_A_STEP
        return Allowance(steps, int(for_a_model / _tuning.OURS_FOR_A_STEP))


class TooSlowError(BaseException):
    """PySAT would be faster. It is no `Exception`, so that no backend gets the blame."""


class Allowance:
    """The steps that our search may still take."""

    def __init__(self, steps: int, for_a_model: int) -> None:
        self._steps = steps
        self._for_a_model = for_a_model

    def earn(self, models: int) -> None:
        self._steps += models * self._for_a_model

    def spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            raise TooSlowError


def _stats(solver: Any) -> tuple[int, int]:
    try:
        stats = solver.accum_stats()
    except NotImplementedError:
        return 0, 0
    return stats["conflicts"], stats["propagations"]
