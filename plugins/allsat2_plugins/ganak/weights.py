"""A weighted count from plain ones, since Ganak's own is in floats, which round and underflow.

The two weights of a variable are made whole. Then it gets a number in new variables, which must
stay below its weight. So each model of the formula becomes as many as it weighs.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from allsat2 import Formula
from allsat2.plugin import Problem, whole_weights


def bits_of(problem: Problem) -> int:
    """How many variables the weights take."""
    numbers = whole_weights(problem.weights or {}, problem.variables).numbers
    return sum(map(_width, numbers[::2], numbers[1::2]))


def weighted_count(problem: Problem, count: Callable[[Problem], int]) -> Fraction:
    weights, formula = problem.weights or {}, problem.formula
    numbers, unit, forced = whole_weights(weights, problem.variables)
    clauses = [*formula, *([literal] for literal in forced)]
    fresh = itertools.count(formula.num_vars + 1)
    for variable, false, true in zip(problem.variables, numbers[::2], numbers[1::2], strict=True):
        problem.check()
        bits = list(itertools.islice(fresh, _width(false, true)))
        for literal, weight in ((variable, true), (-variable, false)):
            clauses += ([-literal, *clause] for clause in _below(abs(weight), bits))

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


def _width(false: int, true: int) -> int:
    return (max(abs(false), abs(true)) - 1).bit_length()


def _below(bound: int, bits: list[int]) -> Iterator[list[int]]:
    """Clauses that leave `bound` values to a number, whose lowest bit comes first."""
    higher_ones: list[int] = []  # Where one of these is 0, the number is lower whatever follows.
    for place, bit in reversed(list(enumerate(bits))):
        if bound - 1 >> place & 1:
            higher_ones.append(-bit)
        else:
            yield [-bit, *higher_ones]
