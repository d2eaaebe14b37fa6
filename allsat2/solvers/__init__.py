"""PySAT's solvers with fast loops over models. Import them here in place of `pysat.solvers`.

Importing this loads nothing else of allsat2, until a loop has run long enough to gain by it.
"""

from __future__ import annotations

import functools
from types import FunctionType

from pysat import solvers as _pysat

from allsat2.solvers._questions import Questions as _Questions
from allsat2.solvers._subclasses import subclass_of as _subclass_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

_SUBCLASSES = {
    name: _subclass_of(original, __name__)
    for name, original in vars(_pysat).items()
    if isinstance(original, type)
    and original.__module__ == _pysat.__name__
    and original is not _pysat.Solver
    and hasattr(original, "add_clause")
}
# PySAT's module as it would be with our classes.
_NAMESPACE = vars(_pysat) | _SUBCLASSES

# Like PySAT's, `import *` brings all that the module has imported too, such as `CNFPlus`.
__all__ = [name for name in _NAMESPACE if not name.startswith("_")]
globals().update({name: _NAMESPACE[name] for name in __all__})


def __getattr__(name: str) -> Any:
    if name.startswith("__") or not hasattr(_pysat, name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_pysat, name)


class Solver(_Questions, _pysat.Solver):  # type: ignore[misc]
    """`pysat.solvers.Solver`, plus `enum_rows`, `count` and `sample`, which block nothing."""

    def enum_models(
        self, assumptions: Iterable[int] = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]] | None:
        if not self.solver:
            return None
        listing: Callable[..., Iterator[list[int]]] = self.solver.enum_models
        if type(self.solver).__module__ == __name__:
            listing = functools.partial(self.solver._allsat2_models, owner=self)
        elif not projection:  # The user has put another solver in, which may be too old to project.
            return listing(assumptions)
        return listing(assumptions, projection)

    def _allsat2_solver(self) -> Any:
        return self.solver


def _adopt_methods_that_name_classes() -> None:
    """PySAT's `Solver` makes solvers by their classes' names, and tests for their exact types.

    So ours runs the same code, but with those names standing for our subclasses.
    """
    for name, method in vars(_pysat.Solver).items():
        if isinstance(method, FunctionType) and _SUBCLASSES.keys() & method.__code__.co_names:
            ours = FunctionType(
                method.__code__, _NAMESPACE, name, method.__defaults__, method.__closure__
            )
            ours.__kwdefaults__ = method.__kwdefaults__
            setattr(Solver, name, ours)


_adopt_methods_that_name_classes()
