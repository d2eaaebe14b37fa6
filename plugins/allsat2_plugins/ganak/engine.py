"""Counts of any CNF, from Ganak."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING

import _allsat2_tuning as _tuning
from allsat2.plugin import Problem
from allsat2_plugins._counters.in_child import ganak_count
from allsat2_plugins._counters.isolated import count_in_child, counting_job

if TYPE_CHECKING:
    from fractions import Fraction

child = functools.partial(counting_job, counter=ganak_count)


def count(problem: Problem) -> int | Fraction:
    def plain_count(plain: Problem) -> int:
        number = count_in_child("ganak", plain, ganak_count)
        problem.answered_by = "ganak"  # So whatever builds on this count is only probable too.
        return number

    if problem.weights is None:
        return plain_count(problem)
    from allsat2_plugins.ganak.weights import weighted_count

    return weighted_count(problem, plain_count)


def share(problem: Problem) -> int:
    if problem.weights is not None:
        from allsat2_plugins.ganak.weights import bits_of

        if (bits := bits_of(problem)) > _tuning.MOST_BITS_FOR_ITS_SHARE:
            return int(bits <= _tuning.MOST_BITS_FOR_A_TURN)
    is_small = problem.formula.num_vars <= _tuning.MOST_VARIABLES_FOR_ITS_SHARE
    return _tuning.GANAKS_SHARE if is_small else 1
