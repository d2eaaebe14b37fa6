"""How many steps the ordered diagram is worth, judged by the formula's structure."""

import itertools
from collections.abc import Iterable

import _allsat2_tuning as _tuning
from allsat2.plugin import Problem
from allsat2_plugins._native.structure import (
    constraints_of,
    has_many_gates,
    is_circuit,
    structure_of,
)

ENDLESS = 1 << 62


def budgets(problem: Problem) -> Iterable[int]:
    """The steps that it may have spent by the end of each turn."""
    if problem.only is not None:
        first = _tuning.FAMILY_STEPS_OF_A_LONG_SHOT
        if is_promising(problem):
            first = max(_tuning.FAMILY_STEPS, first_steps(problem))
        return (min(first << turn, ENDLESS) for turn in itertools.count())
    later = _tuning.LATER_STEPS[: 1 if problem.formula.constraints is None else None]
    return itertools.accumulate(later, initial=first_steps(problem))


def first_steps(problem: Problem) -> int:
    for_gates = _tuning.FIRST_STEPS_FOR_A_GATE * structure_of(problem.formula, problem.check).gates
    for_helpers = _tuning.FIRST_STEPS_FOR_A_HELPER * _helpers(problem)
    return _tuning.FIRST_STEPS + for_gates + min(for_helpers, _tuning.LATER_STEPS[0])


def is_promising(problem: Problem) -> bool:
    """Whether it is worth more than one turn."""
    if is_circuit(problem.formula, problem.check):
        return True
    return _helpers(problem) > structure_of(problem.formula, problem.check).constraints


def is_hopeless(problem: Problem) -> bool:
    """Whether it is not even worth one."""
    formula = problem.formula
    if len(problem.variables) > _tuning.MOST_COLUMNS_FOR_A_TRY:
        return True
    if formula.constraints is not None or has_many_gates(formula, problem.check):
        return False
    return len(formula.flat) > _tuning.MOST_LITERALS_FOR_A_LONG_SHOT


def _helpers(problem: Problem) -> int:
    """About how many variables its parities and bounds would need as clauses."""
    _, parities, bounds = constraints_of(problem.formula)
    total = sum(map(len, parities))
    for literals, weights, least in bounds:
        partial_sums = min(least, sum(weights) + 1 - least, 1 << len(literals) // 2)
        total += len(literals) * partial_sums
    return total
