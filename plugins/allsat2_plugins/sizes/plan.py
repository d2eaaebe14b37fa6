"""The search for small sets, and whether it is better than a diagram of all models.

Its work can be forecast, and that of compiling cannot. So compiling is tried first, for a part of
that work. All is measured in steps and not in time, so that each run gives the same rows.
"""

import weakref
from dataclasses import dataclass

import _allsat2_tuning as _tuning
from allsat2 import UnsupportedError
from allsat2.plugin import Diagram, Problem, compact
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.structure import without_dead_gates


@dataclass
class Plan:
    sets: _kernel.SmallSets
    is_promising: bool
    steps_of_compiling: int
    winner: Diagram | _kernel.SmallSets | None = None
    """Of the race between the two, once that has been run."""


# From the bid to the answer.
_plans: weakref.WeakKeyDictionary[Problem, Plan] = weakref.WeakKeyDictionary()


def plan_for(problem: Problem) -> Plan:
    if problem not in _plans:
        _plans[problem] = _make_plan(problem)
    return _plans[problem]


def _make_plan(problem: Problem) -> Plan:
    sets = _search_for(problem)
    steps, models = sets.forecast(problem.check)
    if problem.only is not None:
        are_few = steps <= _tuning.MOST_STEPS_FOR_FEW and models <= _tuning.MOST_MODELS_TO_COMPARE
        return Plan(sets, are_few, 0, winner=sets)
    is_promising = True
    if problem.task == "rows" and steps < _tuning.MOST_STEPS_FOR_A_FLOWING_ROW * models:
        steps = min(steps, _tuning.MOST_STEPS_BEFORE_ROWS / _tuning.SHARE_OF_COMPILING)
    elif problem.task in ("compile", "sample"):
        is_promising = models <= _tuning.MOST_MODELS_TO_KEEP
        words = len(problem.variables) / _tuning.COLUMNS_KEPT_IN_A_STEP
        steps += models * (_tuning.STEPS_TO_KEEP_A_MODEL + words)
    most = _tuning.MOST_STEPS_ON_A_2CNF if problem.is_2cnf else _tuning.MOST_STEPS_ON_ANY_CNF
    compiling = _tuning.SHARE_OF_COMPILING * (steps if steps <= most else most)
    return Plan(
        sets, is_promising and steps <= most, int(max(_tuning.LEAST_STEPS_OF_COMPILING, compiling))
    )


def _search_for(problem: Problem) -> _kernel.SmallSets:
    """To tell which models are minimal it needs all smaller ones, and for maximal all larger."""
    assert problem.size is not None
    width = len(problem.variables)
    least, most = problem.size.start, min(problem.size.stop - 1, width)
    if problem.only is not None and least <= width:
        least, most = (0, most) if problem.only == "minimal" else (least, width)
    rare_value = most <= width - least or least > width
    if least > width:
        least = most = width + 1  # The search sees at once that there is no such model.
    elif min(most, width - least) > _tuning.MOST_RARE_VALUES:
        raise UnsupportedError(
            f"it needs at most {_tuning.MOST_RARE_VALUES} true variables, or as few false ones"
        )
    elif not rare_value:
        least, most = width - most, width - least
    formula = compact(without_dead_gates(problem))
    sets = _kernel.small_sets(
        formula.num_vars, formula.flat, formula.projection, rare_value, least, most, problem.check
    )
    if sets is None:
        raise UnsupportedError("it takes no hidden variables in clauses")
    return sets
