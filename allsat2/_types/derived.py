"""Formulas that are made of others. Where parities and bounds are whole, their clauses wait."""

from __future__ import annotations

import copy
import functools
from array import array
from collections.abc import Callable, Iterable
from typing import Any

from allsat2._types.formula import (
    Bound,
    Constraints,
    Formula,
    is_narrowed,
    last_own_variable,
    spare_names,
    unchecked_formula,
    with_own_vars,
)

_ENCODED = ("_literals", "_num_vars")


class _Deferred(Formula):
    """It fills the slots of its clauses when those are first read."""

    __slots__ = ("_encode",)
    _encode: Callable[[], Formula]

    def __getattr__(self, name: str) -> Any:
        if name not in _ENCODED:
            raise AttributeError(f"'Formula' object has no attribute {name!r}")
        encoded = self._encode()
        self._literals, self._num_vars = encoded._literals, encoded._num_vars
        return getattr(self, name)

    def __copy__(self) -> Formula:
        return _deferred(self, self._constraints, self._encode)

    def __reduce__(self) -> tuple[Any, ...]:
        """As a plain formula, so that no pickle depends on this class."""
        return object.__new__, (Formula,), (None, slots_of(self, ("__weakref__",)))


def keeping_whole(
    formula: Formula,
    parities: Iterable[tuple[int, ...]],
    bounds: Iterable[Bound],
    encode: Callable[[], Formula],
) -> Formula:
    """The formula with these too. `encode` gives all of that as clauses."""
    old = formula.constraints or Constraints(_bare(formula))
    whole = Constraints(old.clauses, (*old.parities, *parities), (*old.bounds, *bounds))
    like = copy.copy(formula)
    if formula._own_vars is None:
        _hide_helpers(like, formula)
    return _deferred(like, whole, functools.cache(encode))


def projected(
    formula: Formula, projection: tuple[int, ...] | None, change: Callable[[Formula], Formula]
) -> Formula:
    """With the clauses that `change` makes of its own, and without the notes of its file."""
    if formula.constraints is None:
        return change(unchecked_formula(formula._literals, formula.num_vars, projection))
    bare = with_own_vars(unchecked_formula(array("i"), 0, projection), formula._own_vars, True)
    return _rewritten(_deferred(bare, formula._constraints, lambda: formula), change)


def widened(formula: Formula, num_vars: int) -> Formula:
    """The same clauses over at least so many variables. An encoding's helpers make room."""
    last = last_own_variable(formula)
    if (added := num_vars - last) <= 0:
        return formula

    def make_room(old: Formula) -> Formula:
        moved = (x if abs(x) <= last else x + (added if x > 0 else -added) for x in old.flat)
        literals = array("i", moved) if old.num_vars > last else old._literals
        return unchecked_formula(literals, old.num_vars + added)

    result = _rewritten(formula, make_room)
    if formula._own_vars is not None:
        result._own_vars = num_vars
        if not is_narrowed(formula):
            result._projection = (*formula.columns, *range(last + 1, num_vars + 1))
    result._take_names({**formula.names, **spare_names(formula)})
    return result


def with_clauses(formula: Formula, clauses_after: Callable[[int], list[list[int]]]) -> Formula:
    """These too. Their helpers come after the variable that they are given, and stay hidden."""

    def extend(old: Formula) -> Formula:
        more = Formula(clauses_after(old.num_vars), old.num_vars)
        return unchecked_formula(old._literals + more._literals, more.num_vars)

    result = _rewritten(formula, extend)
    if formula._own_vars is None and result.num_vars > formula.num_vars:
        _hide_helpers(result, formula)
    return result


def _rewritten(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """A copy whose clauses are changed, in both forms if it has whole constraints."""
    if (whole := formula.constraints) is not None:
        changed = whole._replace(clauses=_bare(change(whole.clauses)))
        return _deferred(formula, changed, functools.cache(lambda: change(_bare(formula))))
    new, result = change(formula), copy.copy(formula)
    result._literals, result._num_vars = new._literals, new._num_vars
    return result


def _hide_helpers(result: Formula, formula: Formula) -> None:
    """The variables beyond those of a formula that has no helpers are the result's."""
    result._projection = tuple(formula.columns)
    with_own_vars(result, formula.num_vars, is_narrowed=formula.projection is not None)


def _bare(formula: Formula) -> Formula:
    return unchecked_formula(formula._literals, formula._num_vars, formula._projection)


def _deferred(like: Formula, whole: Constraints, encode: Callable[[], Formula]) -> Formula:
    result = _Deferred.__new__(_Deferred)
    for slot, value in slots_of(like, (*_ENCODED, "__weakref__")).items():
        setattr(result, slot, value)
    result._constraints, result._encode = whole, encode
    return result


def slots_of(formula: Formula, left_out: tuple[str, ...]) -> dict[str, Any]:
    slots = (slot for slot in Formula.__slots__ if slot not in left_out)
    return {slot: getattr(formula, slot) for slot in slots if hasattr(formula, slot)}
