"""Counts of any CNF, from Ganak."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import TYPE_CHECKING

from allsat2 import UnsupportedError
from allsat2.plugin import Problem
from allsat2_plugins._counters.in_child import ganak_count
from allsat2_plugins._counters.isolated import count_in_child, counting_job

if TYPE_CHECKING:
    from fractions import Fraction


def count(problem: Problem) -> int | Fraction:
    def plain_count(plain: Problem) -> int:
        number = count_in_child("ganak", plain, ganak_count)
        problem.answered_by = "ganak"  # So whatever builds on this count is only probable too.
        return number

    if problem.weights is None:
        return plain_count(problem)
    from allsat2_plugins.ganak.weights import weighted_count

    return weighted_count(problem, plain_count)


def child(problem: Problem) -> contextlib.AbstractContextManager[Callable[[], int]]:
    if problem.weights is not None:
        raise UnsupportedError("ganak takes no turns at a weighted count")
    return counting_job(problem, ganak_count)
