"""Splits a formula into variables that its parities define, and the rest.

A pivot that is in no clause or bound can take whichever value its parity needs. If it is hidden,
that parity says nothing. If it is shown, it is *defined*, provided that its parity has no hidden
variable. The order of elimination brings about as many of both as there can be.
"""

import weakref
from dataclasses import dataclass
from functools import cached_property

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Constraints, Problem, formula_of, simplify
from allsat2_plugins._native.structure import constraints_of, structure_of
from allsat2_plugins.gauss.elimination import Parity, reduced


@dataclass
class Solution:
    definitions: list[Parity]
    """The first literal of each is of the variable that it defines, which is in no other."""
    kept: list[Parity]


class System:
    def __init__(self, problem: Problem) -> None:
        self._check = problem.check
        self._projection = problem.formula.projection
        self._whole = whole = constraints_of(problem.formula)
        structure = structure_of(problem.formula, problem.check)
        found, others = (_lists(flat) for flat in structure.parities(problem.check))
        self.parities: list[Parity] = [*whole.parities, *map(tuple, found)]
        self.variables = {abs(literal) for parity in self.parities for literal in parity}
        self.is_worth_a_try = bool(whole.parities) or 2 * len(others) <= structure.clauses
        self._clauses: list[list[int]] = []
        for clause in others:
            if len(clause) == 1 and abs(clause[0]) in self.variables:
                self.parities.append((clause[0],))
            else:
                self._clauses.append(clause)

    @cached_property
    def solution(self) -> Solution:
        shown = self.variables.intersection(
            self.variables if self._projection is None else self._projection
        )
        lists = [*self._clauses, *(bound.literals for bound in self._whole.bounds)]
        busy = self.variables.intersection(abs(x) for literals in lists for x in literals)
        hidden = self.variables - shown
        groups = shown & busy, shown - busy, hidden & busy, hidden - busy
        order = [variable for group in groups for variable in sorted(group)]
        rows = reduced(self.parities, order, len(order) - len(groups[-1]), self._check)
        if rows is None:
            return Solution([], [()])
        return Solution(
            [row for row in rows if abs(row[0]) not in busy],
            [row for row in rows if abs(row[0]) in busy],
        )

    @cached_property
    def rest(self) -> Formula:
        """It has the same models, but for the defined variables, which are false in it."""
        given, units = self._whole.clauses, [[-abs(row[0])] for row in self.solution.definitions]
        clauses = Formula(self._clauses + units, given.num_vars, projection=given.projection)
        rest = formula_of(Constraints(clauses, tuple(self.solution.kept), self._whole.bounds))
        return rest if rest.constraints else simplify(rest, self._check)


# From the bid to the answer.
_systems: weakref.WeakKeyDictionary[Problem, System] = weakref.WeakKeyDictionary()


def system_of(problem: Problem) -> System:
    if problem not in _systems:
        _systems[problem] = System(problem)
    return _systems[problem]


def pays(problem: Problem) -> bool:
    """Elimination makes parities dense and takes gates apart, so it must leave much less."""
    system, is_whole = system_of(problem), bool(constraints_of(problem.formula).parities)
    most_cells = _tuning.MOST_CELLS if is_whole else _tuning.MOST_CELLS_OF_FOUND_PARITIES
    if not system.is_worth_a_try or len(system.parities) * len(system.variables) > most_cells:
        return False
    left = sum(len(row) for row in system.solution.kept if len(row) > 2)
    given = sum(len(row) for row in system.parities if len(row) > 2)
    return given > 0 and left <= (_tuning.MOST_LEFT_OF_PARITIES * given if is_whole else 0)


def _lists(flat: bytes) -> list[list[int]]:
    return list(Formula.from_flat(memoryview(flat).cast("i")))
