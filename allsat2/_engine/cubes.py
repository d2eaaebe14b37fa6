"""Splits a formula into cubes, whose counts add up to its own, for workers that share no cache."""

import collections
import heapq
from array import array

from allsat2._types.formula import Formula, literals_of
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Problem


def split_into_cubes(problem: Problem, wanted: int) -> list[Formula]:
    """Keep splitting the cube with the most clauses left, on its busiest variable."""
    shown = set(problem.variables)
    heap = [(0, 0, problem.formula)]  # by the clauses left, and then by age
    final = []
    for step in range(1, wanted):
        if not heap:
            break
        _, _, formula = heapq.heappop(heap)
        busy = collections.Counter(abs(x) for clause in formula if len(clause) > 1 for x in clause)
        pivot = max(shown.intersection(busy), key=lambda v: (busy[v], -v), default=None)
        if pivot is None:
            final.append(formula)
            continue
        for age, literal in enumerate((-pivot, pivot), 2 * step):
            with_unit = problem.subproblem(literals_of(formula) + array("i", [literal, 0]))
            cube = simplify(with_unit.formula, problem.check)
            heapq.heappush(heap, (-sum(len(clause) > 1 for clause in cube), age, cube))
    return final + [formula for _, _, formula in sorted(heap)]
