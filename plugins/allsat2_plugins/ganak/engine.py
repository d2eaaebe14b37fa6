"""Counts of any CNF, from Ganak."""

from allsat2.plugin import Problem
from allsat2_plugins._counters.in_child import ganak_count
from allsat2_plugins._counters.isolated import count_in_child


def count(problem: Problem) -> int:
    return count_in_child("ganak", problem, ganak_count)
