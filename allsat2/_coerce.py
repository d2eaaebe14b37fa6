"""Turns whatever a caller gives as a formula into a `Formula`."""

import os
import sys
from collections.abc import Callable, Iterable
from typing import IO, Any, TypeAlias, cast

from allsat2._dimacs import DimacsReader
from allsat2._errors import InputError
from allsat2._formula import Formula, assemble, literals_of
from allsat2._literals import as_count

FormulaLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Iterable[Iterable[int]]


def as_formula(value: FormulaLike, num_vars: int | None, check: Callable[[], None]) -> Formula:
    if isinstance(value, Formula):
        formula = value
    elif isinstance(value, str | os.PathLike) or hasattr(value, "read"):
        formula = DimacsReader(cast(Any, value)).read(check)
    elif _is_from_pysat(value):
        formula = _from_pysat(value)
    else:
        formula = Formula(value)
    if num_vars is None or as_count(num_vars, "num_vars") <= formula.num_vars:
        return formula
    return assemble(literals_of(formula), Formula((), num_vars).num_vars, formula.projection)


def _is_from_pysat(value: object) -> bool:
    # No such object can exist before PySAT is imported, and importing it is slow.
    pysat = sys.modules.get("pysat.formula")
    return pysat is not None and isinstance(value, pysat.Formula | pysat.CNF | pysat.WCNF)


def _from_pysat(value: Any) -> Formula:
    if not isinstance(value, sys.modules["pysat.formula"].CNF):
        raise InputError(f"a PySAT {type(value).__name__} is not a CNF; pass its clauses instead")
    if getattr(value, "atmosts", None):
        raise InputError(
            "this CNFPlus has cardinality constraints, which are not supported; "
            "encode them as clauses with pysat.card.CardEnc"
        )
    return Formula(value.clauses, value.nv)
