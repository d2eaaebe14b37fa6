"""PySAT's solvers with a fast `enum_models`. Import them here in place of `pysat.solvers`."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from pysat import solvers as _pysat
from pysat.solvers import NoSuchSolverError, SolverNames

from allsat2 import _api
from allsat2._support.errors import InputError
from allsat2.solvers._tracking import Questions, Tracking, as_reiterable, subclass_of

if TYPE_CHECKING:

    def __getattr__(name: str) -> Any: ...


_SUBCLASSES = {
    original: subclass_of(original, __name__)
    for original in vars(_pysat).values()
    if isinstance(original, type)
    and original.__base__ is _pysat.Minisat22.__base__
    and hasattr(original, "add_clause")
}
globals().update({subclass.__name__: subclass for subclass in _SUBCLASSES.values()})

__all__ = ["NoSuchSolverError", "Solver", "SolverNames"]
__all__ += [subclass.__name__ for subclass in _SUBCLASSES.values()]

# Finding and importing the backends takes longer than many a loop, so it is done here.
_api.solve([[1, 2, 3]]).close()


class Solver(Questions, _pysat.Solver):  # type: ignore[misc]
    """`pysat.solvers.Solver`, plus `enum_rows`, `count` and `sample`, which block nothing."""

    solver: Tracking | None

    def new(
        self, name: str = "m22", bootstrap_with: Any = None, use_timer: bool = False, **kwargs: Any
    ) -> None:
        if self.solver:
            return
        clauses = as_reiterable(bootstrap_with)
        super().new(name, clauses, use_timer, **kwargs)
        # PySAT picks the class and its arguments by rules of its own, so its choice is adopted.
        made: Any = self.solver
        made.__class__ = _SUBCLASSES[type(made)]
        made._adopt(clauses, kwargs)

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]] | None:
        return self.solver._enumerate(assumptions, projection, owner=self) if self.solver else None

    def _question(self, assumptions: Iterable[int], projection: Iterable[int]) -> dict[str, Any]:
        if not self.solver:
            raise InputError("the solver has been deleted")
        return self.solver._question(assumptions, projection)
