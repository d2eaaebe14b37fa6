"""Weights and costs: from what a caller gives to the integers that a walk takes, and back."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from allsat2._engine.compiled import Compiled
from allsat2._engine.urns import distinct_models, draw_from
from allsat2._io.formulas.weight_lines import read_weights
from allsat2._support.errors import InputError, TooFewModelsError, warn
from allsat2._support.rationals import as_fraction
from allsat2._support.stopping import Check
from allsat2._types.block import Block
from allsat2._types.formula import Formula, last_own_variable, tables_of, weight_lines_of
from allsat2._types.marginals import WeightedMarginals
from allsat2._types.names import Resolver
from allsat2._types.weights import whole_weights
from allsat2.plugin._backend import Draw

Table = dict[int, Fraction]


def table_of(given: Any, resolver: Resolver, columns: Sequence[int], what: str) -> Table:
    """By literal, from a mapping whose keys may be names."""
    if not isinstance(given, Mapping):
        raise InputError(f"{what}: expected a dict from literals, not {reprlib.repr(given)}")
    literals = resolver.literals(list(given), what)
    table = dict(zip(literals, [as_fraction(x, what) for x in given.values()], strict=True))
    if len(table) < len(literals):
        raise InputError(f"{what}: a literal is given twice, by its number and its name")
    if hidden := set(map(abs, table)).difference(columns):
        raise InputError(f"{what}: variable {min(hidden)} has been projected away")
    return table


def files_weights(formula: Formula | None, columns: Sequence[int]) -> Table:
    if formula is None:
        raise InputError("rows do not keep a file's weights; give a table of them")
    if (lines := weight_lines_of(formula)) is not None:
        return read_weights(lines, last_own_variable(formula), columns, formula.columns)
    if "weights" not in tables_of(formula):
        warn("the formula has no weights, so each literal weighs 1")
        return {}
    weights, shown = _files_table(formula, "weights"), set(columns)
    if not shown.issuperset(map(abs, weights)):
        warn("the weights of variables that are not shown are ignored")
    return {literal: weight for literal, weight in weights.items() if abs(literal) in shown}


def files_costs(formula: Formula, columns: Sequence[int]) -> Table:
    costs = _files_table(formula, "costs")
    if hidden := set(map(abs, costs)).difference(columns):
        name = formula.names.get(min(hidden), min(hidden))
        raise InputError(
            f"the file gives a cost to the variable {name}, which has been projected away; "
            "show it, or give other costs"
        )
    return costs


def _files_table(formula: Formula, what: str) -> Table:
    if isinstance(table := tables_of(formula)[what], str):
        raise InputError(table)
    return dict(table)


class Weighed:
    """The models of a space with their weights. Those that weigh 0 are left out at once."""

    def __init__(self, compiled: Compiled, weights: Table, check: Check) -> None:
        self._all = compiled
        self._check = check
        self._whole, self._unit, forced = whole_weights(weights, compiled.header.columns)
        self._compiled = compiled.given(forced, check)

    def total(self) -> Fraction:
        return self._unit * self._compiled.total(self._whole, self._check)

    def by_size(self) -> dict[int, Fraction]:
        """For the sizes that occur, even if their models weigh nothing."""
        walker = self._compiled.walker(self._check)
        totals = walker.totals(self._compiled.sizes(), self._whole, self._check)
        sizes = self._all.size_counts(self._check)
        return {size: self._unit * totals.get(size, 0) for size in sizes}

    def marginals(self, width: int) -> WeightedMarginals:
        """Of so many columns, as those behind them may be there only for their weights."""
        found = self._compiled.marginals(self._whole, self._check)
        if found.count() == 0 and self._all.count(self._check):
            raise InputError("the weights of the models add up to 0, so there are no shares")
        return WeightedMarginals(found.count(), found.true_counts()[:width], self._unit)

    def sample(self, draw: Draw) -> Iterable[Block]:
        compiled, check = self._compiled, self._check
        urn = compiled.urn(self._whole, check)
        if draw.n and not urn.count() and self._all.count(check):
            raise InputError("every model weighs 0, so none can be drawn")
        if not draw.distinct:
            return draw_from(urn, draw)
        if (count := compiled.count(check)) < draw.n:
            raise TooFewModelsError(count)
        return distinct_models(compiled, self._whole, urn, draw)
