"""Counts, diagrams and rows from the ordered diagram that `kernel/obdd` builds."""

import functools
import math
import weakref
from collections.abc import Callable, Generator, Iterator
from typing import Any

import _allsat2_tuning as _tuning
from allsat2 import BackendError
from allsat2.plugin import Block, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import cache_bytes, most_diagram_bytes, within_the_machine
from allsat2_plugins._native.structure import structure_of
from allsat2_plugins._options import warn_of_idle_jobs
from allsat2_plugins._probe import Probe, first_probe
from allsat2_plugins._pruning import most_rare
from allsat2_plugins.obdd.budgets import ENDLESS, budgets, first_steps, is_hopeless, is_promising
from allsat2_plugins.walker.engine import Walker

# From the trial to the rows.
_listings: weakref.WeakKeyDictionary[Problem, Walker] = weakref.WeakKeyDictionary()


def count(problem: Problem) -> int | None:
    warn_of_idle_jobs(problem, "obdd")
    diagram = _alone(problem, is_for_a_count=True)
    return None if diagram is None else diagram.count()


def compile(problem: Problem) -> KernelDiagram | None:
    return _alone(problem, is_for_a_count=False)


def turns(problem: Problem) -> Generator[int, Callable[[], None], Any]:
    is_for_a_count = problem.task == "count"
    if problem.only is None and is_hopeless(problem):
        return None
    try:
        builder = _Builder(problem, is_for_a_count)
        yield from _take_turns(problem, builder)
        diagram = builder.diagram() if builder.is_done else None
    except MemoryError:
        if not is_for_a_count:  # Only a count is the same whoever goes on.
            raise
        return None
    if diagram is None or not is_for_a_count:
        return diagram
    if problem.only is not None:
        warn_of_idle_jobs(problem, "obdd")
    return diagram.count()


def trial(problem: Problem) -> bool:
    """Whether its rows are likely to be fewer than the search's, or to come far sooner."""
    if is_hopeless(problem):
        return False
    built = functools.cache(lambda: _Builder(problem))
    briefly = int(min(first_steps(problem), _tuning.MOST_STEPS_BEFORE_ROWS))
    most = _tuning.LATER_STEPS[0] if is_promising(problem) else briefly
    next_turn = 0

    def beside_a_stuck_search(late: int) -> bool | None:
        nonlocal next_turn
        early = min(late * _tuning.FIRST_SHARE_BESIDE_A_SEARCH, briefly)
        if (steps := early + int(late * _tuning.SHARE_BESIDE_A_SEARCH)) < next_turn:
            return False
        next_turn = min(2 * steps, most)
        outcome = built().is_done_within(min(steps, most))
        return None if outcome is False and steps >= most else outcome

    first = first_probe(problem) if problem.only else first_probe(problem, beside_a_stuck_search)
    if first.is_complete and (problem.only or first.rows <= _tuning.FEW_ROWS):
        return False
    builder = built()
    if not builder.is_done_within(most if problem.only or not first.flows else briefly):
        return False
    paths, walker = builder.rows(), builder.walker()
    if problem.only is None and not _has_fewer_rows(problem, paths, walker.native.count()):
        return False
    _listings[problem] = walker
    return True


def rows(problem: Problem) -> Iterator[Block]:
    yield from _walker(problem).rows(None, problem.check)


def search(problem: Problem) -> str:
    return _walker(problem).search(problem.check)


def _alone(problem: Problem, is_for_a_count: bool) -> KernelDiagram | None:
    """None if the problem's `steps` are too few."""
    if (steps := problem.steps) is not None and is_hopeless(problem):
        return None
    builder = _Builder(problem, is_for_a_count)
    if steps is None:
        builder.finish()
    else:
        builder.is_done_within(steps if is_promising(problem) else min(steps, first_steps(problem)))
    return builder.diagram() if builder.is_done else None


def _has_fewer_rows(problem: Problem, paths: float, models: int) -> bool:
    """Or few enough that they are written before the search would be done."""
    first, are_many = first_probe(problem), paths > _tuning.MOST_ROWS_TO_COMPARE
    if paths < first.rows:
        return True
    if first.is_complete or (first.flows and are_many):
        return False
    steps = min(paths * _tuning.COMPARING_STEPS_FOR_A_ROW, _tuning.MOST_STEPS_OF_COMPARING)
    if steps <= _tuning.STEPS_OF_A_PROBE:
        return True
    longer = Probe(problem, steps, most_rows=paths + 1)
    if longer.is_complete or not are_many or not longer.rows:
        return not longer.is_complete
    # The search's other rows are taken to be as large as those so far.
    return math.log2(paths) < math.log2(longer.rows * models) - math.log2(longer.models)


def _walker(problem: Problem) -> Walker:
    if problem not in _listings:
        builder = _Builder(problem)
        builder.finish()
        _listings[problem] = builder.walker()
    return _listings[problem]


def _take_turns(problem: Problem, builder: "_Builder") -> Generator[int, Callable[[], None], None]:
    """It ends when the diagram is done, or not worth more."""
    stays = problem.only is not None or is_promising(problem)
    is_for_a_total = problem.task == "count" or problem.weighed is not None
    for steps in budgets(problem):
        if builder.is_done_within(steps) is not False or not stays:
            return
        if is_for_a_total and problem.only is None and steps >= _tuning.LATER_STEPS[0]:
            break  # As the leader it keeps its work. As a rival it would start over.
        yield 0
    builder.check = yield _tuning.LEAD_ON_CONSTRAINTS if problem.formula.constraints else 1
    builder.is_done_within(ENDLESS)


class _Builder:
    def __init__(self, problem: Problem, is_for_a_count: bool = False) -> None:
        self.check = problem.check
        self._outcome: bool | None = False
        self._problem = problem
        self._check_memory: Callable[[], None] | None = None
        self._most_nodes = max(
            cache_bytes(problem) // _tuning.BYTES_FOR_A_NODE, _tuning.FEWEST_NODES
        )
        self._native = _kernel.Obdd(
            structure_of(problem.formula, problem.check),
            () if is_for_a_count and problem.only is None else problem.weighed,
            None if problem.only is None else problem.only == "maximal",
            most_rare(problem),
            self._most_nodes,
            problem.check,
        )

    def is_done_within(self, steps: int) -> bool | None:
        """They are counted from the start. None once no order has room."""
        if self._outcome is not False:
            return self._outcome
        self._problem.report("obdd is working")
        with within_the_machine() as check_memory:
            # The first one is kept, as it knows what was held at the start.
            self._check_memory = self._check_memory or check_memory
            self._outcome = self._native.is_done_within(steps, self._check_both)
        return self._outcome

    @property
    def is_done(self) -> bool:
        return bool(self._outcome)

    def finish(self) -> None:
        if not self.is_done_within(ENDLESS):
            raise BackendError(
                f"obdd has found no order with fewer than {self._most_nodes:,} nodes; "
                "--option cache_mb=MB gives it more room"
            )

    def diagram(self) -> KernelDiagram:
        try:
            native = self._native.diagram(most_diagram_bytes(), self.check)
        finally:
            del self._native  # Its tables are larger than the diagram.
        return KernelDiagram(native, self._problem.formula.projection)

    def walker(self) -> Walker:
        return Walker(self.diagram().native, self._problem.formula.projection)

    def rows(self) -> float:
        return self._native.rows(self.check)

    def _check_both(self) -> None:
        self.check()
        if self._check_memory is not None:
            self._check_memory()
