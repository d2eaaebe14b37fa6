"""The methods that the drop-in adds to PySAT's."""

from __future__ import annotations

import allsat2

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any


class Questions:
    def enum_rows(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> allsat2.RowStream:
        """What `enum_models` would give, as disjoint rows. Nothing is blocked."""
        return allsat2.solve(**_question(self, assumptions, projection))

    def count(self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()) -> int:
        """How many models `enum_models` would give. Nothing is blocked."""
        return int(allsat2.count(**_question(self, assumptions, projection)))

    def sample(
        self,
        n: int,
        seed: int | None = None,
        *,
        distinct: bool = False,
        assumptions: Iterable[int] = (),
        projection: Iterable[int] = (),
    ) -> list[list[int]]:
        """Exactly uniform draws from what `enum_models` would give. Nothing is blocked."""
        question = _question(self, assumptions, projection)
        return allsat2.sample(n=n, seed=seed, distinct=distinct, **question)

    # Users derive from these classes, so our own members have names that theirs will not have.
    def _allsat2_solver(self) -> Any:
        """The solver that holds the clauses."""
        return self


def _question(
    asked: Questions, assumptions: Iterable[int], projection: Iterable[int]
) -> dict[str, Any]:
    """The arguments for `allsat2.solve`."""
    from allsat2.solvers._formulas import formula_of, options_for

    solver = asked._allsat2_solver()
    if solver is not None and not hasattr(solver, "_allsat2"):
        raise allsat2.UnsupportedError("the solver inside is not one of allsat2.solvers")
    if solver is None or (tracker := solver._allsat2).is_deleted:
        raise allsat2.InputError("the solver has been deleted")
    tracker.catch_up(solver)
    if getattr(solver, "sync_with", None) is not None:
        solver.sync_vars()
    units = allsat2.Formula([assumptions], max(solver.nof_vars() or 0, 0))
    (assumed,) = units
    return {
        "formula": formula_of(tracker, units.num_vars),
        "project": list(projection) or None,
        "assumptions": assumed,
        "options": options_for(tracker.original),
    }
