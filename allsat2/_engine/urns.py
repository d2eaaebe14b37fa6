"""Draws from an urn, in which a model has as many ranks as it weighs.

Passing over repeats draws each model by its weight among those that are left. But once those weigh
next to nothing, that never ends. Then the models are cut into strata, by the values of some
columns, until the stratum to draw from is mostly new.
"""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

import _allsat2_tuning as _tuning
from allsat2._engine.compiled import Compiled
from allsat2._types.block import Block, PatternList
from allsat2._types.diagram import Diagram
from allsat2.plugin._backend import Draw
from allsat2.plugin._dispatch import helper
from allsat2.plugin._walks import Drawer, Urn


def draw_from(urn: Urn, draw: Draw) -> Iterable[Block]:
    # Our sampler asks a diagram for no more than an urn has.
    drawer: Drawer = helper("draw").engine()
    return drawer.draw_from_diagram(cast(Diagram, urn), draw)


def distinct_models(
    compiled: Compiled, weights: Sequence[int], urn: Urn, draw: Draw
) -> Iterator[Block]:
    """`urn` is that of `compiled` with these `weights`, and has at least `draw.n` models."""
    seen: dict[str, None] = {}
    repeats = 0
    while len(seen) < draw.n and repeats <= _tuning.MOST_REPEATS_IN_A_ROW:
        tries = min(draw.batch_size, max(draw.n - len(seen), repeats))
        for block in draw_from(urn, replace(draw, n=tries, distinct=False, jobs=1)):
            new = [x for x in dict.fromkeys(block.patterns()) if x not in seen]
            del new[draw.n - len(seen) :]
            seen |= dict.fromkeys(new)
            repeats = 0 if new else repeats + len(block)
            yield PatternList(new, block.projection, len(new))
    if len(seen) < draw.n:
        strata = _Strata(compiled, weights, draw, seen)
        for _ in range(draw.n - len(seen)):
            yield PatternList([strata.take()], compiled.header.variables, 1)


@dataclass
class _Stratum:
    """The models in which `literals` are true."""

    literals: tuple[int, ...]
    total: int
    taken: dict[str, int]
    """Those that have been drawn, with their weights. Its `halves` take them over."""
    halves: tuple["_Stratum", "_Stratum"] | None = None

    def __post_init__(self) -> None:
        self.left = self.total - sum(self.taken.values())


class _Strata:
    def __init__(
        self, compiled: Compiled, weights: Sequence[int], draw: Draw, taken: Iterable[str]
    ) -> None:
        self._weights, self._draw = weights, draw
        self._columns = compiled.header.columns
        self._given = functools.lru_cache(_tuning.STRATA_AT_HAND)(
            lambda literals: compiled.given(literals, draw.check)
        )
        self._urn_for = functools.lru_cache(_tuning.STRATA_AT_HAND)(
            lambda literals: self._given(literals).urn(weights, draw.check)
        )
        total = compiled.total(weights, draw.check)
        self._all = _Stratum((), total, {model: self._weight_of(model) for model in taken})

    def take(self) -> str:
        path = [stratum := self._all]
        while stratum.halves or stratum.left * _tuning.MOST_TRIES_IN_A_STRATUM < stratum.total:
            zero, one = stratum.halves or self._cut(stratum)
            path.append(stratum := zero if self._draw.below(stratum.left) < zero.left else one)
        model = self._new_model_in(stratum)
        weight = stratum.taken[model] = self._weight_of(model)
        for holder in path:
            holder.left -= weight
        return model

    def _new_model_in(self, stratum: _Stratum) -> str:
        urn = self._urn_for(stratum.literals)
        while True:
            self._draw.check()
            (model,) = urn.models_at([self._draw.below(urn.count())]).patterns()
            if model not in stratum.taken:
                return model

    def _cut(self, stratum: _Stratum) -> tuple[_Stratum, _Stratum]:
        """At the column that parts the most weight from the heaviest model that is taken."""
        models, total = self._given(stratum.literals), stratum.total
        ones = models.true_totals(self._weights, self._draw.check)
        heaviest = max(stratum.taken, key=stratum.taken.__getitem__)
        apart = [x if bit == "0" else total - x for x, bit in zip(ones, heaviest, strict=True)]
        at = apart.index(max(apart))

        def half(literal: int, bit: str, weight: int) -> _Stratum:
            taken = {model: x for model, x in stratum.taken.items() if model[at] == bit}
            return _Stratum((*stratum.literals, literal), weight, taken)

        variable = self._columns[at]
        stratum.halves = half(-variable, "0", total - ones[at]), half(variable, "1", ones[at])
        stratum.taken = {}
        return stratum.halves

    def _weight_of(self, model: str) -> int:
        return math.prod(self._weights[2 * at + (bit == "1")] for at, bit in enumerate(model))
