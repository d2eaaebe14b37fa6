"""Weights as whole numbers, which is how the kernel and every walk take them."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

_MOST_FACTORS_IN_A_ROW = 64
_ONE = 1, 1  # as a ratio


class WholeWeights(NamedTuple):
    """A model with all the `forced` literals weighs `unit` times its `numbers`; any other, 0."""

    numbers: list[int]
    """Two for each variable, for a 0 and for a 1. None is zero, and the two share no factor."""
    unit: Fraction
    forced: tuple[int, ...]


def whole_weights(weights: Mapping[int, Fraction], variables: Iterable[int]) -> WholeWeights:
    """Those of a `Problem`, for its `variables`."""
    ratios = {literal: weight.as_integer_ratio() for literal, weight in weights.items() if weight}
    numbers: list[int] = []
    above, below = [], []
    for variable in variables:
        false_above, false_below = ratios.get(-variable, _ONE)
        true_above, true_below = ratios.get(variable, _ONE)
        denominator = false_below * true_below
        false, true = false_above * true_below, true_above * false_below
        common = math.gcd(false, true)
        numbers += (false // common, true // common)
        shared = math.gcd(common, denominator)
        above.append(common // shared)
        below.append(denominator // shared)
    forced = tuple(-literal for literal in weights if literal not in ratios)
    return WholeWeights(numbers, Fraction(_product(above), _product(below)), forced)


def _product(factors: list[int]) -> int:
    """In halves, as multiplying a long number by each factor would take quadratic time."""
    if len(factors) <= _MOST_FACTORS_IN_A_ROW:
        return math.prod(factors)
    half = len(factors) // 2
    return _product(factors[:half]) * _product(factors[half:])
