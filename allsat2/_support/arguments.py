"""Checks on the numbers, literals and variables that callers pass in."""

import operator
import reprlib
import sys
from collections.abc import Hashable, Iterable, Mapping
from types import GeneratorType
from typing import Any

from allsat2._support.errors import InputError

MAX_VARIABLES = 50_000_000
OVER_THE_LIMIT = f"allsat2 takes at most {MAX_VARIABLES:,} variables"
# A list is named first because the test for an Iterable is slow.
_ITERABLE = (list, Iterable)


class Models:
    """The base of our results. Iterating over one gives models, which look just like clauses."""

    _instead: str
    """What to give in its place."""


_NO_LISTS = (str, bytes, Models)


def refuse_models(value: Any, wanted: str) -> None:
    if isinstance(value, Models):
        given = type(value).__name__
        raise InputError(f"expected {wanted}, but a {given} holds models; {value._instead}")
    if isinstance(value, GeneratorType) and value.__qualname__ == "RowStream.models":
        raise InputError(f"expected {wanted}, but enum_models and RowStream.models give models")


def refuse_masked(value: Any, what: str) -> None:
    """A mask may mean that entries, or their whole lines, are to be left out."""
    masked = sys.modules.get("numpy.ma")
    if masked and isinstance(value, masked.MaskedArray) and masked.is_masked(value):
        raise InputError(f"{what}: a masked array is ambiguous; give just the entries that count")


def as_integer(value: Any, what: str) -> int:
    """Accept any exact integer, NumPy's too, but no bool: True is not the variable 1."""
    if not isinstance(value, bool):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise InputError(f"{what}: {reprlib.repr(value)} is not an integer")


def as_count(value: Any, what: str) -> int:
    number = as_integer(value, what)
    if number < 0:
        raise InputError(f"{what} must not be negative")
    return number


def is_list_like(value: Any) -> bool:
    return isinstance(value, _ITERABLE) and not isinstance(value, _NO_LISTS)


def as_literals(values: Iterable[int], what: str, num_vars: int | None = None) -> list[int]:
    if not is_list_like(values):
        refuse_models(values, f"integers for {what}")
        raise InputError(f"{what}: expected a list of integers, not {reprlib.repr(values)}")
    if type(values) is not list:
        refuse_masked(values, what)
        _refuse_truth_values(values, what)
    literals = []
    for value in values:
        literal = value if type(value) is int else as_integer(value, what)
        if literal == 0:
            raise InputError(f"{what}: 0 is not a literal; variables start at 1")
        if abs(literal) > MAX_VARIABLES:
            raise InputError(f"{what}: a variable is too large; {OVER_THE_LIMIT}")
        if num_vars is not None and abs(literal) > num_vars:
            raise InputError(
                f"{what}: there is no variable {abs(literal)}; the formula has {num_vars}"
            )
        literals.append(literal)
    return literals


def as_variables(values: Iterable[int], what: str, num_vars: int | None = None) -> tuple[int, ...]:
    """Distinct variables in the given order; those of a set, which has none, are sorted."""
    variables = as_literals(values, what, num_vars)
    if min(variables, default=1) < 0:
        raise InputError(f"{what}: {min(variables)} is negative; give variables, not literals")
    if isinstance(values, set | frozenset):
        variables.sort()
    return tuple(dict.fromkeys(variables))


def as_model(model: Iterable[int], variables: Iterable[int]) -> set[int]:
    """The literals of a model, which must decide all of `variables`."""
    true = set(as_literals(model, "model"))
    for variable in variables:
        if (variable in true) == (-variable in true):
            raise InputError(f"the model must give variable {variable} exactly one value")
    return true


def _refuse_truth_values(values: Any, what: str) -> None:
    """Iterating over {1: True, 2: False} would give the literal 2."""
    if isinstance(values, Mapping) and 0 in [x for x in values.values() if isinstance(x, Hashable)]:
        raise InputError(f"{what}: expected a list of literals, not a dict of truth values")
