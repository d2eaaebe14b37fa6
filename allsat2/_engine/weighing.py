"""Weights and costs: from what a caller gives to the integers that a walk takes, and back."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from allsat2._engine.compiled import Compiled
from allsat2._engine.urns import distinct_models, draw_from
from allsat2._io.formulas.weight_lines import read_weights
from allsat2._support.errors import InputError, TooFewModelsError, warn
from allsat2._support.rationals import as_fraction
from allsat2._support.stopping import Check
from allsat2._types.block import Block, PatternList
from allsat2._types.formula import Formula, weight_lines_of
from allsat2._types.names import Resolver
from allsat2.plugin._backend import Draw

Table = dict[int, Fraction]

WEIGHTS_BEYOND_SIZES = (
    "the file has weights on hidden variables ('c p optshow'), which go with neither sizes nor "
    "minimal or maximal models; show those variables with --project"
)
_MOST_FACTORS_IN_A_ROW = 64
_ONE = 1, 1  # as a ratio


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
    if (lines := weight_lines_of(formula)) is None:
        warn("the formula has no weights, so each literal weighs 1")
        return {}
    return read_weights(lines, formula.num_vars, columns, formula.columns)


def whole_costs(costs: Table, columns: Sequence[int]) -> list[int]:
    """For each position how much more a 1 costs than a 0, in a unit that makes all whole."""
    unit = math.lcm(*{cost.denominator for cost in costs.values()})
    whole = {literal: x.numerator * (unit // x.denominator) for literal, x in costs.items()}
    return [whole.get(v, 0) - whole.get(-v, 0) for v in columns]


class WeightedMarginals(NamedTuple):
    """Totals in a `unit`, which spares reducing a long fraction for each."""

    total: int
    true_totals: list[int]
    unit: Fraction


class Weighed:
    """The models of a space with their weights. Those that weigh 0 are left out at once.

    Samples and marginals have the first `width` columns. Any others are there for their weights.
    """

    def __init__(self, compiled: Compiled, weights: Table, width: int, check: Check) -> None:
        self.backend = compiled.header.backend
        self._all = compiled
        self._width = width
        self._check = check
        ratios = {literal: weight.as_integer_ratio() for literal, weight in weights.items()}
        impossible = [literal for literal, ratio in ratios.items() if ratio[0] == 0]
        self._compiled = compiled.given(tuple(-literal for literal in impossible))
        ratios |= dict.fromkeys(impossible, _ONE)
        self._whole: list[int] = []
        above, below = [], []
        for variable in compiled.header.columns:
            a, b = ratios.get(-variable, _ONE)
            c, d = ratios.get(variable, _ONE)
            common = math.gcd(a * d, c * b)
            self._whole += (a * d // common, c * b // common)
            shared = math.gcd(common, b * d)
            above.append(common // shared)
            below.append(b * d // shared)
        self._above, self._below = _product(above), _product(below)

    def total(self) -> Fraction:
        return self._fraction(sum(self._totals(self._compiled.header.size).values()))

    def by_size(self) -> dict[int, Fraction]:
        """For the sizes that occur, even if their models weigh nothing."""
        if self._has_hidden_columns():
            raise InputError(WEIGHTS_BEYOND_SIZES)
        totals = self._totals(self._compiled.sizes())
        sizes = self._all.size_counts(self._check)
        return {size: self._fraction(totals.get(size, 0)) for size in sizes}

    def marginals(self) -> WeightedMarginals:
        size, check = self._compiled.header.size, self._check
        total = sum(self._totals(size).values())
        if total == 0 and self._all.count(check):
            raise InputError("the weights of the models add up to 0, so there are no shares")
        ones = self._compiled.walker(check).true_totals(size, self._whole, check)
        return WeightedMarginals(total, ones[: self._width], self._fraction(1))

    def sample(self, draw: Draw) -> Iterable[Block]:
        compiled, check = self._compiled, self._check
        urn = compiled.walker(check).urn(compiled.header.size, self._whole, check)
        if draw.n and not urn.count() and self._all.count(check):
            raise InputError("every model weighs 0, so none can be drawn")
        if not draw.distinct:
            blocks = draw_from(urn, draw)
        elif (count := compiled.count(check)) < draw.n:
            raise TooFewModelsError(count)
        else:
            blocks = distinct_models(compiled, self._whole, urn, draw)
        return map(self._shown_part, blocks) if self._has_hidden_columns() else blocks

    def _has_hidden_columns(self) -> bool:
        return self._width < len(self._all.header.columns)

    def _shown_part(self, block: Block) -> Block:
        patterns = [pattern[: self._width] for pattern in block.patterns()]
        return PatternList(patterns, tuple(self._all.header.columns[: self._width]), len(patterns))

    def _totals(self, size: range | None) -> dict[int, int]:
        return self._compiled.walker(self._check).totals(size, self._whole, self._check)

    def _fraction(self, total: int) -> Fraction:
        return Fraction(total * self._above, self._below)


def _product(factors: list[int]) -> int:
    """In halves, as multiplying a long number by each factor would take quadratic time."""
    if len(factors) <= _MOST_FACTORS_IN_A_ROW:
        return math.prod(factors)
    half = len(factors) // 2
    return _product(factors[:half]) * _product(factors[half:])
