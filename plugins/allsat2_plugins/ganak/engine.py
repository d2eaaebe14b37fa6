"""Counts of any CNF, from Ganak."""

from allsat2.plugin import Problem
from allsat2_plugins._counters.in_child import ganak_count
from allsat2_plugins._counters.isolated import Isolated


def count(problem: Problem) -> int:
    return Isolated("ganak", problem).count(ganak_count)
