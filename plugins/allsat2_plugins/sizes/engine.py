"""The search for small sets, and when it is better than a diagram of all models.

Its work can be forecast, and that of compiling cannot. So compiling is tried first, for a part of
that work. All is measured in steps and not in time, so that each run gives the same rows.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass

from allsat2.plugin import Block, Diagram, Problem, compact
from allsat2_plugins._counters.prepared import prepare
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import blocks_of
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins.aii import engine as aii
from allsat2_plugins.walks.walker import Walker

# It must change whenever the search lists the same sets in another way.
_SEARCH = "small-sets-1"
_MOST_RARE_VALUES = 32  # Beyond that the forecast cannot be trusted.
_MOST_MODELS_TO_KEEP = 3e7

# A step of the search takes about 3 ns, and one of compiling twice that.
_STEPS_TO_KEEP_A_MODEL = 100
_SHARE_OF_COMPILING = 1 / 8
_LEAST_STEPS_OF_COMPILING = 1e7
_MOST_STEPS_BEFORE_ROWS = 2e8
_MOST_STEPS_FOR_A_FLOWING_ROW = 1e5
# Beyond these the usual backend has the better chance. On a general CNF that has d4 too.
_MOST_STEPS_ON_A_2CNF, _MOST_STEPS_ON_ANY = 1e13, 2e10


def engine_for(problem: Problem, size: range) -> Engine | None:
    width = len(problem.variables)
    least, most = size.start, min(size.stop - 1, width)
    rare_value = most <= width - least or least > width
    if least > width:
        least = most = width + 1  # The search sees at once that there is no such model.
    elif min(most, width - least) > _MOST_RARE_VALUES:
        return None
    elif not rare_value:
        least, most = width - most, width - least
    formula = compact(problem.formula)
    search = _kernel.small_sets(
        formula.num_vars, formula.flat, formula.projection, rare_value, least, most, problem.check
    )
    if search is None:
        return None
    steps, models = search.forecast(problem.check)
    if problem.task == "rows" and steps < _MOST_STEPS_FOR_A_FLOWING_ROW * models:
        steps = min(steps, _MOST_STEPS_BEFORE_ROWS / _SHARE_OF_COMPILING)
    elif problem.task == "compile":
        if models > _MOST_MODELS_TO_KEEP:
            return None
        steps += models * (_STEPS_TO_KEEP_A_MODEL + width / 16)
    if not steps <= (_MOST_STEPS_ON_A_2CNF if problem.is_2cnf else _MOST_STEPS_ON_ANY):
        return None
    return Engine(search, size, int(max(_LEAST_STEPS_OF_COMPILING, _SHARE_OF_COMPILING * steps)))


@dataclass
class Engine:
    """It serves one problem."""

    sets: _kernel.SmallSets
    size: range
    steps_of_compiling: int
    _has_tried: bool = False
    _whole: _kernel.Diagram | None = None

    def rows(self, problem: Problem) -> Iterator[Block]:
        if (whole := self._all_models(problem)) is None:
            yield from self._searched(problem)
        else:
            yield from Walker(whole, problem.formula.projection).rows(self.size, problem.check)

    def search(self, problem: Problem) -> str:
        if (whole := self._all_models(problem)) is None:
            return _SEARCH
        return Walker(whole, problem.formula.projection).search(problem.check)

    def count(self, problem: Problem) -> int:
        # Both ways give the same count, so here the machine's memory may choose.
        with contextlib.suppress(MemoryError):
            if (whole := self._all_models(problem)) is not None:
                walker = Walker(whole, problem.formula.projection)
                return sum(walker.totals(self.size, (), problem.check).values())
        return self.sets.count(problem.check)

    def compile(self, problem: Problem) -> Diagram:
        """It may have models of other sizes too."""
        if (native := self._all_models(problem)) is None:
            native = diagram_of_rows(self._searched(problem), len(problem.variables), problem.check)
        return KernelDiagram(native, problem.formula.projection)

    def _searched(self, problem: Problem) -> Iterator[Block]:
        return blocks_of(self.sets.rows(problem.check), problem.formula.projection)

    def _all_models(self, problem: Problem) -> _kernel.Diagram | None:
        if not self._has_tried:
            diagram = _compile_within(problem, self.steps_of_compiling)
            self._whole = diagram.native if isinstance(diagram, KernelDiagram) else None
            self._has_tried = True
            problem.report("searching for these sizes alone")
        return self._whole


def _compile_within(problem: Problem, steps: int) -> Diagram | None:
    if problem.is_2cnf:
        return aii.compile_within(problem, steps)
    prepared = prepare(problem)
    return None if prepared is None else prepared.compile_within(steps)
