"""Makes a formula as small as it can be while something still goes wrong on it."""

import time
from collections.abc import Callable, Iterator

from allsat2 import Formula


def shrink(formula: Formula, still_fails: Callable[[Formula], bool], seconds: float) -> Formula:
    end = time.monotonic() + seconds

    def smaller() -> Iterator[Formula]:
        """Without the projection, some variables, some clauses, or one literal.

        Each is made from `formula` as it is by then, so a round goes on after a success.
        """
        yield Formula(formula, formula.num_vars)
        for span in _halving(formula.num_vars):
            for first in range(formula.num_vars - span + 1, 0, -span):
                yield _without_variables(formula, range(first, first + span))
        for span in _halving(len(formula)):
            for first in range(len(formula) - span, -1, -span):
                clauses = list(formula)
                yield _like(formula, clauses[:first] + clauses[first + span :])
        for index in range(len(formula)):
            for literal in list(formula)[index]:
                clauses = list(formula)
                clauses[index] = [other for other in clauses[index] if other != literal]
                yield _like(formula, clauses)

    before = None
    while before != formula:
        before = formula
        for candidate in smaller():
            if time.monotonic() >= end:
                return formula
            if candidate != formula and still_fails(candidate):
                formula = candidate
    return formula


def _halving(size: int) -> Iterator[int]:
    while size > 0:
        yield (size + 1) // 2
        size = size // 2 if size > 2 else 0


def _like(formula: Formula, clauses: list[list[int]]) -> Formula:
    return Formula(clauses, formula.num_vars, projection=formula.projection)


def _without_variables(formula: Formula, gone: range) -> Formula:
    """Their clauses go too, and the other variables close ranks."""
    kept = [variable for variable in range(1, formula.num_vars + 1) if variable not in gone]
    image = {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    clauses = [[image[x] for x in clause] for clause in formula if all(x in image for x in clause)]
    shown = [image[v] for v in formula.columns if v in image]
    return Formula(clauses, len(kept), projection=None if formula.projection is None else shown)
