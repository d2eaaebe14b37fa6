"""Counts of any CNF, from Ganak."""

from allsat2._digits import from_decimal
from allsat2.plugin import Problem
from allsat2_plugins._isolation import run_isolated


def count(problem: Problem) -> int:
    return from_decimal(run_isolated("ganak", "ganak_count", problem).decode())
