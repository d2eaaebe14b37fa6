"""`enum_models`: PySAT's own loop, but for the stretches that allsat2 serves."""

from __future__ import annotations

from _allsat2_tuning import FIRST_LOOK
from allsat2.solvers._tracker import NEVER, Tracker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any


def tracked_loop(
    solver: Any, assumptions: Iterable[int], projection: Iterable[int], owner: object
) -> Iterator[list[int]]:
    """Holding `owner` keeps a temporary `Solver` from being deleted under its own loop."""
    assumed, shown = list(assumptions), _checked(projection)
    tracker: Tracker = solver._allsat2
    original = tracker.original
    solve, get_model, add_clause = original.solve, original.get_model, original.add_clause
    size = NEVER  # of the ledger, after our last clause
    while True:
        tracker = solver._allsat2
        if tracker.stretch is not None:
            tracker.catch_up(solver)
        if len(tracker.literals) != size:
            tracker.streak = 0
        elif tracker.streak >= FIRST_LOOK:
            tracker.consider(solver, assumed, shown)
        if (stretch := tracker.stretch) is not None:
            solver.status = True
            for model in tracker.next_models(solver):
                yield model
                if not stretch.is_live:
                    break
            else:
                if stretch.is_exhausted:
                    solver.status = False
                    return
                tracker.catch_up(solver)
                size = len(tracker.literals)
            continue
        if not solve(solver, assumed):
            tracker.streak = 0
            return
        model = get_model(solver)
        if shown:
            model = _projected(model, shown)
        clause = [-literal for literal in model]
        add_clause(solver, clause)
        literals = tracker.literals
        literals += clause
        literals.append(0)
        size, tracker.width, tracker.expected = len(literals), len(clause), NEVER
        tracker.streak += 1
        yield model


def overridden_loop(
    solver: Any, assumptions: Iterable[int], projection: Iterable[int]
) -> Iterator[list[int]]:
    """On the methods of a subclass. Where those call ours, it is a loop like any of the user's."""
    assumed, shown = list(assumptions), _checked(projection)
    while solver.solve(assumptions=assumed):
        model = _projected(solver.get_model(), shown) if shown else solver.get_model()
        solver.add_clause([-literal for literal in model])
        yield model


def _checked(projection: Iterable[int]) -> list[int]:
    shown = list(projection)
    if shown and (min(shown) < 1 or len(set(shown)) < len(shown)):
        raise ValueError("Projection: the variables must be positive, and each given once")
    return shown


def _projected(model: list[int], shown: list[int]) -> list[int]:
    try:
        return [model[variable - 1] for variable in shown]
    except IndexError:
        raise ValueError("Projection: the solver has not seen all of these variables") from None
