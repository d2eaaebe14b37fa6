"""Poses the costs as soft literals, and takes the cheapest models one after the other."""

import contextlib
import math
from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Block, PatternList, Problem, compact
from allsat2_plugins._options import warn_of_no_effect


def best(problem: Problem, n: int) -> list[Block]:
    def spend(steps: int) -> None:
        problem.check()
        problem.report("rc2 is working")
        if problem.spend is not None:
            problem.spend(steps)

    # This is told beforehand, so that an easy diagram spares us the import and the loading.
    for_columns = _tuning.RC2_STEPS_FOR_A_COLUMN * len(problem.variables)
    for_clauses = _tuning.RC2_STEPS_FOR_A_CLAUSE * len(problem.formula)
    spend(
        _tuning.RC2_STEPS_FOR_A_START
        + for_columns
        + min(for_clauses, _tuning.RC2_MOST_STEPS_FOR_CLAUSES)
    )
    from allsat2_plugins.rc2.search import cheapest_models

    formula = compact(problem.formula)
    with contextlib.closing(
        cheapest_models(formula, dict(_soft(problem, formula)), n, spend)
    ) as models:
        patterns = ["".join(["1" if x > 0 else "0" for x in model]) for model in models]
    if problem.jobs > 1:
        warn_of_no_effect("--jobs (jobs=)", "the best models are found on one core")
    return [PatternList(patterns, problem.formula.projection, len(patterns))]


def _soft(problem: Problem, formula: Formula) -> Iterator[tuple[int, int]]:
    """The cheaper literal of each variable, with the whole number that it saves."""
    costs = problem.costs or {}
    parts = math.lcm(*{cost.denominator for cost in costs.values()})
    for given, variable in zip(problem.variables, formula.columns, strict=True):
        if extra := int((costs.get(given, 0) - costs.get(-given, 0)) * parts):
            yield -variable if extra > 0 else variable, abs(extra)
