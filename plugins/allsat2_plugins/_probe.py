"""The start of the search for rows, by which other methods judge whether they are needed."""

import itertools
import weakref
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias

import _allsat2_tuning as _tuning
from allsat2 import Row
from allsat2.plugin import Block, Problem, choose_backend

# It is told how many steps the search has taken beyond its own. It gives True to end the search,
# False to be called again, and None if it has given up.
Rival: TypeAlias = Callable[[int], bool | None]


class _EnoughError(BaseException):
    """It is no `Exception`, so that the search gets no blame."""


class Meter:
    """The `spend` of a probe. Whoever makes a probe must not bid on a problem with `spend`."""

    def __init__(self, steps: float, rival: Rival) -> None:
        self.left = steps
        self.rival: Rival | None = rival

    def __call__(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0 and self.rival is not None:
            if outcome := self.rival(int(-self.left)):
                raise _EnoughError
            if outcome is None:
                self.rival = None


def _at_once(late: int) -> bool:
    return True


class Probe:
    """It ends after `most_rows`, or after its `steps` once it has some or the rival is done."""

    def __init__(
        self, problem: Problem, steps: float, most_rows: float, rival: Rival = _at_once
    ) -> None:
        self.rows = self.models = 0
        self.is_complete = False
        self.flows = False
        """Whether nobody would wait for the rows."""
        self.all_rows: Iterator[Any] | None = None
        """Those so far and the rest, unless the search has been ended or the probe is long."""
        is_short = most_rows <= _tuning.MOST_ROWS_IN_A_PROBE
        meter, seen = Meter(steps, rival), []
        metered = replace(problem, spend=meter, jobs=1, options={})
        self.backend, engine = choose_backend(metered)
        try:
            for item in (rest := iter(engine.rows(metered))):
                seen += [item] if is_short else []
                self._count(item, meter)
                is_late = meter.left < 0 and (self.rows >= _tuning.FEW_ROWS or meter.rival is None)
                if is_late or self.rows >= most_rows:
                    break
                meter(1)  # A search need not count its steps.
            else:
                self.is_complete = self.flows = True
            self.all_rows = itertools.chain(seen, rest) if is_short else None
        except _EnoughError:
            pass
        meter.rival = None

    def _count(self, item: str | Row | Block, meter: Meter) -> None:
        if isinstance(item, Block):
            more, count = len(item), item.count()
        else:
            more, count = 1, (Row(item) if isinstance(item, str) else item).count
        self.rows, self.models = self.rows + more, self.models + count
        self.flows |= meter.left >= 0 and self.rows >= _tuning.FEW_ROWS


_first: weakref.WeakKeyDictionary[Problem, Probe] = weakref.WeakKeyDictionary()


def first_probe(problem: Problem, rival: Rival = _at_once) -> Probe:
    if problem not in _first:
        literals = len(problem.formula.flat)
        steps = _tuning.STEPS_OF_A_PROBE + _tuning.PROBE_STEPS_FOR_A_LITERAL * literals
        _first[problem] = Probe(problem, steps, _tuning.MOST_ROWS_IN_A_PROBE, rival)
    return _first[problem]


def continued(problem: Problem, backend: str) -> Iterator[Any] | None:
    """All rows from that backend's search in the first probe, if it can go on. Only once."""
    if (probe := _first.get(problem)) is None or probe.backend.name != backend:
        return None
    rows, probe.all_rows = probe.all_rows, None
    return rows
