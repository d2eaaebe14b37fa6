"""The models of some sizes: from a diagram of all if that comes soon, and else by the search."""

import contextlib
from collections.abc import Generator, Iterator
from dataclasses import replace

from allsat2.plugin import Bid, Block, Diagram, Problem, bids, race
from allsat2_plugins import _options
from allsat2_plugins._native.blocks import blocks_of, in_blocks
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins.sizes.plan import plan_for
from allsat2_plugins.walker.antichain import extreme_patterns
from allsat2_plugins.walker.engine import Walker

# It must change whenever the search lists the same sets in another way.
_SEARCH = "small-sets-1"


def rows(problem: Problem) -> Iterator[Block]:
    walker = _walker_of_all(problem)
    yield from _searched(problem) if walker is None else walker.rows(problem.size, problem.check)


def search(problem: Problem) -> str:
    walker = _walker_of_all(problem)
    return _SEARCH if walker is None else walker.search(problem.check)


def count(problem: Problem) -> int:
    _options.warn_of_idle_jobs(problem, "sizes")
    # Both ways give the same count, so here the machine's memory may choose.
    with contextlib.suppress(MemoryError):
        if (walker := _walker_of_all(problem)) is not None:
            return sum(walker.totals(problem.size, (), problem.check).values())
    if problem.only is not None:
        return sum(map(len, _searched(problem)))
    return plan_for(problem).sets.count(problem.check)


def compile(problem: Problem) -> Diagram:
    """It may have models of other sizes too."""
    if (walker := _walker_of_all(problem)) is None:
        native = diagram_of_rows(_searched(problem), len(problem.variables), problem.check)
    else:
        native = walker.native
    return KernelDiagram(native, problem.formula.projection)


def turns(problem: Problem) -> Generator[int, object, int | Diagram]:
    """Its work is forecast, so its first turn is its last."""
    yield from ()
    return count(problem) if problem.task == "count" else compile(problem)


def _searched(problem: Problem) -> Iterator[Block]:
    projection, sizes = problem.formula.projection, problem.size or ()
    blocks = blocks_of(plan_for(problem).sets.rows(problem.check), projection)
    if problem.only is None:
        return blocks
    extreme = extreme_patterns(blocks, problem.only, problem.check)
    return in_blocks((pattern for pattern in extreme if pattern.count("1") in sizes), projection)


def _walker_of_all(problem: Problem) -> Walker | None:
    """None if the search has won the race."""
    plan = plan_for(problem)
    if plan.winner is None:
        plan.winner = race(_compilers(problem), last=lambda: plan.sets).value
        problem.report("searching for these sizes alone")
    if isinstance(plan.winner, KernelDiagram):
        return Walker(plan.winner.native, problem.formula.projection)
    return None


def _compilers(problem: Problem) -> list[Bid]:
    whole = replace(problem, task="compile", size=None, steps=plan_for(problem).steps_of_compiling)
    return [bid for bid in bids(whole)[:1] if bid.way == "compile"]
