"""Counts of any CNF, from Ganak."""

from allsat2.plugin import Oracle, Problem
from allsat2_plugins._counters.in_child import ganak_count
from allsat2_plugins._counters.isolated import Isolated


def count(problem: Problem) -> int:
    # pyganak 2.9 never returns on some formulas without models, such as 4 pigeons in 3 holes.
    if Oracle(problem.formula, problem.check, "glucose4").find_model() is None:
        return 0
    return Isolated("ganak", problem).count(ganak_count)
