"""A short run of the search for rows, by which other methods judge whether they are needed."""

import weakref
from dataclasses import replace
from typing import NamedTuple

import _allsat2_tuning as _tuning
from allsat2 import Row
from allsat2.plugin import Block, Problem, choose_backend


class Probe(NamedTuple):
    rows: int
    models: int
    is_complete: bool

    @property
    def flows(self) -> bool:
        """Of a first probe: whether nobody would wait for the rows."""
        return self.is_complete or self.rows >= _tuning.FEW_ROWS


class _EnoughError(BaseException):
    """It is no `Exception`, so that the search gets no blame."""


_first: weakref.WeakKeyDictionary[Problem, Probe] = weakref.WeakKeyDictionary()


def first_probe(problem: Problem) -> Probe:
    if problem not in _first:
        literals = len(problem.formula.flat)
        steps = _tuning.STEPS_OF_A_PROBE + _tuning.PROBE_STEPS_FOR_A_LITERAL * literals
        _first[problem] = probe(
            problem, steps, _tuning.MOST_ROWS_IN_A_PROBE, _tuning.PROBE_GROWTH_FOR_A_ROW
        )
    return _first[problem]


def probe(problem: Problem, steps: float, most_rows: float, growth: float = 0) -> Probe:
    """Each of the first few rows earns it the share `growth` of its steps again.

    Those who call this must not bid on a problem with `spend`.
    """
    rows = models = spent = 0

    def spend(more: int) -> None:
        nonlocal spent
        spent += more
        if spent > steps * (1 + growth * rows * (rows < _tuning.FEW_ROWS)) or rows >= most_rows:
            raise _EnoughError

    metered = replace(problem, spend=spend, jobs=1, options={})
    try:
        for item in choose_backend(metered)[1].rows(metered):
            if isinstance(item, Block):
                more, count = len(item), item.count()
            else:
                more, count = 1, (Row(item) if isinstance(item, str) else item).count
            rows, models = rows + more, models + count
            spend(more)  # A search need not count its steps.
    except _EnoughError:
        return Probe(rows, models, is_complete=False)
    return Probe(rows, models, is_complete=True)
