"""A weighted count from plain ones, since Ganak's own is in floats, which round and underflow.

The two weights of a variable are made whole. Then it gets a number in new variables, which must
stay below its weight. So each model of the formula becomes as many as it weighs.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from allsat2 import Formula
from allsat2.plugin import Problem


def weighted_count(problem: Problem, count: Callable[[Problem], int]) -> Fraction:
    weights, formula = problem.weights or {}, problem.formula
    clauses, unit = list(formula), Fraction(1)
    fresh = itertools.count(formula.num_vars + 1)
    for variable in sorted(set(map(abs, weights))):
        problem.check()
        pair = {x: abs(Fraction(weights.get(x, 1))) for x in (variable, -variable)}
        common = Fraction(
            math.gcd(*(weight.numerator for weight in pair.values())) or 1,
            math.lcm(*(weight.denominator for weight in pair.values())),
        )
        unit *= common
        width = max(int(max(pair.values()) / common) - 1, 0).bit_length()
        bits = list(itertools.islice(fresh, width))
        for literal, weight in pair.items():
            clauses += ([-literal, *clause] for clause in _below(int(weight / common), bits))

    # `is_odd` holds if an odd number of the true literals so far have a negative weight.
    is_odd = next(fresh)
    clauses.append([-is_odd])
    negative = [literal for literal, weight in weights.items() if weight < 0]
    for literal in negative:
        was_odd, is_odd = is_odd, next(fresh)
        clauses += [-is_odd, was_odd, literal], [-is_odd, -was_odd, -literal]
        clauses += [is_odd, -was_odd, literal], [is_odd, was_odd, -literal]

    def models_with(parity: int) -> int:
        added = range(formula.num_vars + 1, is_odd + 1)
        shown = None if formula.projection is None else [*formula.projection, *added]
        plain = Formula([*clauses, [parity]], is_odd, projection=shown)
        return count(replace(problem, formula=plain, weights=None))

    return unit * (models_with(-is_odd) - (models_with(is_odd) if negative else 0))


def _below(bound: int, bits: list[int]) -> Iterator[list[int]]:
    """Clauses that leave `bound` values to a number, whose lowest bit comes first."""
    if bound == 0:
        yield []
        return
    higher_ones: list[int] = []  # Where one of these is 0, the number is lower whatever follows.
    for place, bit in reversed(list(enumerate(bits))):
        if bound - 1 >> place & 1:
            higher_ones.append(-bit)
        else:
            yield [-bit, *higher_ones]
