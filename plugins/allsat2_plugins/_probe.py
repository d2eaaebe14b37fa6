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
    blocks: list[Block] | None = None
    """All rows, if they are those that the search would list without a meter."""

    @property
    def flows(self) -> bool:
        """Of a first probe: whether nobody would wait for the rows."""
        return self.is_complete or self.rows >= _tuning.FEW_ROWS


class _EnoughError(BaseException):
    """It is no `Exception`, so that the search gets no blame."""


class Meter:
    """A probe's `spend`. Each of the first few rows earns the share `growth` of its steps again."""

    def __init__(self, steps: float, most_rows: float, growth: float = 0) -> None:
        self.rows = 0
        self.sees_the_usual_rows = False
        """A search sets this, so that it need not list them again."""
        self._steps, self._most_rows, self._growth = steps, most_rows, growth
        self._spent = 0

    def __call__(self, steps: int) -> None:
        self._spent += steps
        earned = self._growth * self.rows if self.rows < _tuning.FEW_ROWS else 0
        if self._spent > self._steps * (1 + earned) or self.rows >= self._most_rows:
            raise _EnoughError


_first: weakref.WeakKeyDictionary[Problem, Probe] = weakref.WeakKeyDictionary()


def first_probe(problem: Problem) -> Probe:
    if problem not in _first:
        literals = len(problem.formula.flat)
        steps = _tuning.STEPS_OF_A_PROBE + _tuning.PROBE_STEPS_FOR_A_LITERAL * literals
        meter = Meter(steps, _tuning.MOST_ROWS_IN_A_PROBE, _tuning.PROBE_GROWTH_FOR_A_ROW)
        _first[problem] = probe(problem, meter)
    return _first[problem]


def rows_of_the_probe(problem: Problem) -> list[Block] | None:
    return _first[problem].blocks if problem in _first else None


def probe(problem: Problem, meter: Meter) -> Probe:
    """Those who call this must not bid on a problem with `spend`."""
    models, blocks = 0, []
    metered = replace(problem, spend=meter, jobs=1, options={})
    try:
        for item in choose_backend(metered)[1].rows(metered):
            if isinstance(item, Block):
                more, count = len(item), item.count()
                blocks += [item] if meter.rows < _tuning.MOST_ROWS_IN_A_PROBE else []
            else:
                more, count = 1, (Row(item) if isinstance(item, str) else item).count
            meter.rows, models = meter.rows + more, models + count
            meter(more)  # A search need not count its steps.
    except _EnoughError:
        return Probe(meter.rows, models, is_complete=False)
    are_all = meter.sees_the_usual_rows and sum(map(len, blocks)) == meter.rows
    return Probe(meter.rows, models, True, blocks if are_all else None)
