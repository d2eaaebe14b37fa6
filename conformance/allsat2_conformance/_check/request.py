"""What a case asks beyond the plain models of its formula, and the answers that it knows."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from allsat2_conformance._verify.selection import ALL, Selection


@dataclass(frozen=True)
class Request:
    """`weights` are for counts and samples; `n`, `costs` and `maximize` for the best models."""

    selection: Selection = ALL
    weights: Mapping[int, Fraction] | None = None
    n: int = 1
    costs: Mapping[int, Fraction] | None = None
    maximize: bool = False

    def weight_of(self, model: Iterable[int]) -> Fraction:
        weights = self.weights or {}
        return Fraction(math.prod(weights.get(literal, 1) for literal in model))

    def cost_of(self, model: Iterable[int]) -> Fraction:
        if self.costs is None:
            return Fraction(sum(literal > 0 for literal in model))
        return Fraction(sum(self.costs.get(literal, 0) for literal in model))


@dataclass(frozen=True)
class Expected:
    """All are about the selected models. The fields are those of conformance/README.md."""

    count: int | None = None
    models: Sequence[str] | None = None
    weighted_count: Fraction | None = None
    best_costs: Sequence[Fraction] = ()


PLAIN = Request()
UNKNOWN = Expected()
