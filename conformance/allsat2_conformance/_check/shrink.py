"""Makes a formula as small as it can be while something still goes wrong on it."""

from collections.abc import Callable, Iterator

from allsat2 import Formula
from allsat2._support.deadline import Deadline


def shrink(formula: Formula, still_fails: Callable[[Formula], bool], seconds: float) -> Formula:
    deadline = Deadline(seconds)

    def attempt(candidate: Formula) -> bool:
        nonlocal formula
        if candidate == formula or deadline.passed() or not still_fails(candidate):
            return False
        formula = candidate
        return True

    before = None
    while before != formula and not deadline.passed():
        before = formula
        attempt(Formula(formula, formula.num_vars))
        for span in _halving(formula.num_vars):
            for first in range(formula.num_vars - span + 1, 0, -span):
                if not deadline.passed():
                    attempt(_without_variables(formula, range(first, first + span)))
        for span in _halving(len(formula)):
            for first in range(len(formula) - span, -1, -span):
                if not deadline.passed():
                    clauses = list(formula)
                    attempt(_like(formula, clauses[:first] + clauses[first + span :]))
        for index in range(len(formula)):
            for literal in () if deadline.passed() else list(formula)[index]:
                clauses = list(formula)
                clauses[index] = [other for other in clauses[index] if other != literal]
                attempt(_like(formula, clauses))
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
    shown = (
        None if formula.projection is None else [image[v] for v in formula.projection if v in image]
    )
    return Formula(clauses, len(kept), projection=shown)
