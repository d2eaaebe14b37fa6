"""Turns any object that a caller gives as a formula into a `Formula`, and leaves it unchanged."""

import os
import sys
from collections.abc import Iterable
from typing import IO, Any, TypeAlias

from allsat2._support.arguments import (
    MAX_VARIABLES,
    OVER_THE_LIMIT,
    Models,
    as_count,
    refuse_masked,
)
from allsat2._support.errors import InputError
from allsat2._types.derived import widened
from allsat2._types.formula import Formula, renamed, with_labels
from allsat2._types.names import as_names

FormulaLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Iterable[Iterable[int]]


def as_formula(value: Iterable[Iterable[int]], num_vars: int | None, names: Any) -> Formula:
    size = 0 if num_vars is None else as_count(num_vars, "num_vars")
    if size > MAX_VARIABLES:
        raise InputError(f"num_vars is too large; {OVER_THE_LIMIT}")
    formula = _convert(value, size)
    if size:
        formula = widened(formula, size)
    return formula if names is None else with_labels(renamed(formula, as_names(names)), False)


def _convert(value: Any, num_vars: int) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, Models) and isinstance(own := getattr(value, "formula", None), Formula):
        return own  # The sets of a family are the models of its formula.
    # No such object can exist before its library is imported, and importing those is slow.
    pysat, numpy = sys.modules.get("pysat.formula"), sys.modules.get("numpy")
    if pysat and isinstance(value, (pysat.CNF, pysat.WCNF, getattr(pysat, "Formula", ()))):
        from allsat2._io.formulas.from_pysat import from_pysat

        return from_pysat(value, num_vars)
    if is_from_sympy(value):
        from allsat2._io.formulas.from_sympy import from_sympy

        return from_sympy(value)
    if numpy and isinstance(value, numpy.ndarray):
        return _from_array(numpy, value)
    return Formula(value)


def is_from_sympy(value: object) -> bool:
    """SymPy's tuples and sets may hold clauses, and are read like Python's."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic) and not hasattr(value, "__iter__")


def _from_array(numpy: Any, array: Any) -> Formula:
    refuse_masked(array, "the formula")
    if array.ndim != 2 or array.dtype.kind not in "iu" or array.size == 0:
        return Formula(array.tolist())
    if not array.all() or max(int(array.max()), -int(array.min())) > MAX_VARIABLES:
        return Formula(array.tolist())  # The slow way says where the fault is.
    ended = numpy.zeros((len(array), array.shape[1] + 1), numpy.intc)
    ended[:, :-1] = array
    return Formula.from_flat(ended.tobytes())
