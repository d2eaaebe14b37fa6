"""Poses the costs as soft literals, and takes the cheapest models one after the other."""

import contextlib
import math
from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Block, PatternList, Problem, compact


def best(problem: Problem, n: int) -> list[Block]:
    def spend(steps: int) -> None:
        problem.check()
        if problem.spend is not None:
            problem.spend(steps)

    # These are told beforehand, so that an easy diagram spares us the import and the encoding.
    spend(_tuning.RC2_STEPS_FOR_A_START + _tuning.RC2_STEPS_FOR_A_COLUMN * len(problem.variables))
    formula = compact(problem.formula)
    spend(_tuning.RC2_STEPS_FOR_A_CLAUSE * len(formula))
    from allsat2_plugins.rc2.search import cheapest_models

    problem.report("rc2 is working")
    with contextlib.closing(
        cheapest_models(formula, dict(_soft(problem, formula)), n, spend)
    ) as models:
        patterns = ["".join(["1" if x > 0 else "0" for x in model]) for model in models]
    return [PatternList(patterns, problem.formula.projection, len(patterns))]


def _soft(problem: Problem, formula: Formula) -> Iterator[tuple[int, int]]:
    """The cheaper literal of each variable, with the whole number that it saves."""
    costs = problem.costs or {}
    parts = math.lcm(*{cost.denominator for cost in costs.values()})
    for given, variable in zip(problem.variables, formula.columns, strict=True):
        if extra := int((costs.get(given, 0) - costs.get(-given, 0)) * parts):
            yield -variable if extra > 0 else variable, abs(extra)
