"""`Counter` and `Sampler` with the calls of `pysat.allies`, but exact, and usable more than once.

The arguments that tune an approximation are accepted and have no effect.

>>> with Counter([[1, 2], [2, 3]]) as counter:
...     counter.count(), counter.count(projection=[1, 2])
(5, 3)
"""

import random
from collections.abc import Iterable
from typing import Any, TypeVar

from allsat2 import _api
from allsat2._engine.files import formula_from
from allsat2._engine.question import warn_of_the_multiplier
from allsat2._engine.space import Space
from allsat2._io.formulas.coerce import FormulaLike
from allsat2._support.arguments import as_literals, as_variables
from allsat2._types.formula import Formula, multiplier_of, own_vars, with_multiplier

__all__ = ["Counter", "Sampler"]

_Self = TypeVar("_Self", bound="_Ally")


class _Ally:
    def __init__(self, formula: FormulaLike | None) -> None:
        self._given = formula_from(() if formula is None else formula)
        self._added: list[list[int]] = []
        # PySAT's counts are `cellc * 2 ** hashc`. Ours are exact, as if by no hash at all.
        self.cellc: int | None = None
        self.hashc: int | None = None

    def add_clause(self, clause: Iterable[int]) -> None:
        self._added.append(as_literals(clause, "clause", own_vars(self._given)))

    def delete(self) -> None:
        """Nothing needs freeing."""

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def _formula(self, projection: Iterable[int] | None) -> Formula:
        given = self._given
        shown = given.projection
        if projection is not None:
            shown = as_variables(projection, "projection", own_vars(given))
        formula = Formula([*given, *self._added], given.num_vars, projection=shown)
        if multiplier_of(given) and set(formula.columns) == set(given.columns):
            return with_multiplier(formula, multiplier_of(given))
        warn_of_the_multiplier(given)
        return formula


class Counter(_Ally):
    def __init__(
        self,
        formula: FormulaLike | None = None,
        seed: int = 1,
        epsilon: float = 0.8,
        delta: float = 0.2,
        verbose: int = 0,
    ) -> None:
        super().__init__(formula)

    def count(self, projection: Iterable[int] | None = None) -> int:
        self.cellc, self.hashc = int(_api.count(self._formula(projection))), 0
        return self.cellc


class Sampler(_Ally):
    def __init__(
        self,
        formula: FormulaLike | None = None,
        seed: int = 1,
        epsilon: float = 0.8,
        delta: float = 0.2,
        kappa: float = 0.638,
        verbose: int = 0,
    ) -> None:
        super().__init__(formula)
        self.samples: list[list[int]] = []
        self._seeds = random.Random(seed)
        self._compiled: tuple[Formula, Space] | None = None

    def sample(
        self, nof_samples: int, sample_over: Iterable[int] | None = None, counts: Any = None
    ) -> list[list[int]]:
        """Each call gives new samples. Raises `TooFewModelsError` if there is no model."""
        formula = self._formula(sample_over)
        if self._compiled is None or self._compiled[0] != formula:
            self._compiled = formula, _api.compile(formula)
        space = self._compiled[1]
        self.cellc, self.hashc = space.count, 0
        self.samples = space.sample(nof_samples, self._seeds.getrandbits(128))
        return self.samples
