"""The extreme models of a 2-CNF, which are the maximal independent sets of its conflicts.

They are also the models of a CNF. The kernel's search for the sets is the quickest way to list
them, but where there are very many, a counter of that CNF may be far quicker.
"""

import functools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Bid, Block, Problem, bids, choose_backend, compact, race, simplify
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import blocks_of
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins._native.memory import most_diagram_bytes


class TwoCnf:
    def __init__(self, problem: Problem, most_rare: int | None) -> None:
        formula = compact(problem.formula)
        self._problem = problem
        self._formula = formula
        self._conflicts = _kernel.conflicts(
            formula.num_vars,
            formula.flat,
            formula.projection,
            problem.only == "maximal",
            most_rare,
            most_diagram_bytes(),
            problem.check,
        )

    def rows(self) -> Iterator[Block]:
        problem, conflicts = self._problem, self._conflicts
        if conflicts is None:
            return
        if _suits_search(conflicts):
            yield from blocks_of(conflicts.rows(problem.check), problem.formula.projection)
            return
        as_cnf = replace(self._as_cnf(conflicts), options={})
        for block in choose_backend(as_cnf)[1].rows(as_cnf):
            block.projection = problem.formula.projection  # Its variables may have other numbers.
            yield block

    def count(self) -> int:
        if (conflicts := self._conflicts) is None:
            return 0
        search = functools.partial(conflicts.count, self._problem.check)
        return int(race(self._counters("count"), last=search).value)

    def compile(self) -> _kernel.Diagram:
        def search() -> KernelDiagram:
            problem = self._problem
            native = diagram_of_rows(self.rows(), len(problem.variables), problem.check)
            return KernelDiagram(native, problem.formula.projection)

        found = race(self._counters("compile"), last=search).value
        # The kernel can combine only its own diagrams, and a stranger may have won.
        return (found if isinstance(found, KernelDiagram) else search()).native

    def _counters(self, task: Literal["count", "compile"]) -> list[Bid]:
        """They get fewer steps than the search would take."""
        if (conflicts := self._conflicts) is None:
            return []
        nodes = (
            conflicts.search_nodes(self._problem.check) if _suits_search(conflicts) else math.inf
        )
        if nodes <= _tuning.FEW_SEARCH_NODES:
            return []
        is_bounded = nodes <= _tuning.TOO_MANY_SEARCH_NODES
        steps = int(_tuning.COUNTERS_STEPS_FOR_A_NODE * nodes) if is_bounded else None
        return bids(replace(self._as_cnf(conflicts), task=task, steps=steps), "portfolio")

    def _as_cnf(self, conflicts: _kernel.Conflicts) -> Problem:
        flat = memoryview(conflicts.flat()).cast("i")
        formula = Formula.from_flat(flat, projection=self._formula.projection)
        tidy = simplify(formula, self._problem.check)
        return replace(self._problem, formula=tidy, only=None, size=None, jobs=1)


def _suits_search(conflicts: _kernel.Conflicts) -> bool:
    vertices = conflicts.vertices
    is_dense = conflicts.edges >= _tuning.LEAST_DENSITY * math.comb(vertices, 2)
    return vertices <= _tuning.MOST_SPARSE_VERTICES or is_dense
