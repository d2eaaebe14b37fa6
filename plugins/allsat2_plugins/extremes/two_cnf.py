"""The extreme models of a 2-CNF, which are the maximal independent sets of its conflicts.

They are also the models of a CNF. The kernel's search for the sets is the quickest way to list
them, but where there are very many, a counter of that CNF may be far quicker.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from allsat2 import Formula
from allsat2.plugin import Block, Problem, compact, simplify
from allsat2_plugins._counters.prepared import prepare
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import blocks_of
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.from_rows import diagram_of_rows
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins._native.solver import DEFAULT_SOLVER
from allsat2_plugins.blocking import search
from allsat2_plugins.portfolio import engine as portfolio

# The search holds a bit for each pair of vertices, and on a sparse graph goes very deep.
_MOST_SPARSE_VERTICES = 4096
_LEAST_DENSITY = 1 / 8
# In nodes of the search: up to the first no counter is tried, and beyond the second no search.
_FEW_NODES, _TOO_MANY_NODES = 1e5, 1e10
_COUNTERS_STEPS_FOR_A_NODE = 4  # The search takes as long as about twelve.


class TwoCnf:
    def __init__(self, problem: Problem, is_maximal: bool) -> None:
        formula = compact(problem.formula)
        self._problem = problem
        self._formula = formula
        self._conflicts = _kernel.conflicts(
            formula.num_vars,
            formula.flat,
            formula.projection,
            is_maximal,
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
        as_cnf = self._as_cnf(conflicts)
        for block in search.rows(as_cnf, DEFAULT_SOLVER):
            block.projection = problem.formula.projection  # Its variables may have other numbers.
            yield block

    def count(self) -> int:
        if (conflicts := self._conflicts) is None:
            return 0
        nodes = self._search_nodes(conflicts)
        if nodes > _FEW_NODES:
            as_cnf = self._as_cnf(conflicts)
            if nodes > _TOO_MANY_NODES:
                return portfolio.count(as_cnf)
            prepared = prepare(as_cnf)
            if prepared and (number := prepared.count_within(_steps_in_place_of(nodes))):
                return number
        return conflicts.count(self._problem.check)

    def compile(self) -> _kernel.Diagram:
        diagram = None
        if (conflicts := self._conflicts) and (nodes := self._search_nodes(conflicts)) > _FEW_NODES:
            as_cnf = self._as_cnf(conflicts)
            if nodes > _TOO_MANY_NODES:
                diagram = portfolio.compile(as_cnf)
            elif prepared := prepare(as_cnf):
                diagram = prepared.compile_within(_steps_in_place_of(nodes))
        if isinstance(diagram, KernelDiagram):
            return diagram.native
        return diagram_of_rows(self.rows(), len(self._problem.variables), self._problem.check)

    def _search_nodes(self, conflicts: _kernel.Conflicts) -> float:
        return conflicts.search_nodes(self._problem.check) if _suits_search(conflicts) else math.inf

    def _as_cnf(self, conflicts: _kernel.Conflicts) -> Problem:
        flat = memoryview(conflicts.flat()).cast("i")
        formula = Formula.from_flat(flat, projection=self._formula.projection)
        tidy = simplify(formula, self._problem.check)
        return replace(self._problem, formula=tidy, wildcards=False)


def _suits_search(conflicts: _kernel.Conflicts) -> bool:
    vertices = conflicts.vertices
    is_dense = conflicts.edges >= _LEAST_DENSITY * math.comb(vertices, 2)
    return vertices <= _MOST_SPARSE_VERTICES or is_dense


def _steps_in_place_of(nodes: float) -> int:
    return int(_COUNTERS_STEPS_FOR_A_NODE * nodes)
