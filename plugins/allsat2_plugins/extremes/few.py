"""The extreme models of a small size, picked from all models up to that size."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import _allsat2_tuning as _tuning
from allsat2 import UnsupportedError
from allsat2.plugin import Problem
from allsat2_plugins._native.blocks import blocks_of
from allsat2_plugins.sizes.plan import search_for
from allsat2_plugins.walker.antichain import extreme_patterns


def among_few(problem: Problem, most_rare: int) -> Iterator[str] | None:
    """None unless the search of `sizes` takes the problem, and forecasts little work."""
    assert problem.only is not None
    width = len(problem.variables)
    if most_rare >= width:
        return None
    first = 0 if problem.only == "minimal" else width - most_rare
    with contextlib.suppress(UnsupportedError):
        sets = search_for(replace(problem, size=range(first, first + most_rare + 1)))
        steps, models = sets.forecast(problem.check)
        if steps <= _tuning.MOST_STEPS_FOR_FEW and models <= _tuning.MOST_MODELS_TO_COMPARE:
            blocks = blocks_of(sets.rows(problem.check), None)
            return extreme_patterns(blocks, problem.only, problem.check)
    return None
