"""Pivotal decomposition (§7.1): split on a variable, and let a SAT solver discard empty halves."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import _allsat2_tuning as _tuning
from allsat2.plugin import Oracle, Problem, compact
from allsat2_plugins._native.solver import build_of_pysat


def rows(problem: Problem) -> Iterator[str]:
    problem = replace(problem, formula=compact(problem.formula))
    oracle = Oracle(problem.formula, problem.check, "glucose4")
    shown = set(problem.variables)
    proper = [c for c in map(set, problem.formula) if not any(-literal in c for literal in c)]
    stack: list[tuple[list[int], list[set[int]]]] = [([], proper)]
    while stack:
        problem.check()
        cube, clauses = stack.pop()
        if (model := oracle.find_model(cube)) is None:
            continue
        # The parent has dropped the clauses that its own cube satisfies.
        clauses = [clause for clause in clauses if clause.isdisjoint(cube[-1:])]
        # The model's hidden values serve for the whole row if they satisfy what is left.
        hidden = {literal for literal in model if abs(literal) not in shown}
        free = shown.difference(map(abs, cube))
        weights: Counter[int] = Counter()
        for clause in filter(hidden.isdisjoint, clauses):
            candidates = free.intersection(map(abs, clause))
            weight = _tuning.CLAUSE_WEIGHT_FACTOR ** max(0, _tuning.LONG_CLAUSE - len(candidates))
            weights.update(dict.fromkeys(candidates, weight))
        if weights:
            pivot = max(weights, key=lambda variable: (weights[variable], -variable))
            stack += [([*cube, literal], clauses) for literal in (pivot, -pivot)]
        else:
            symbols = {abs(literal): "1" if literal > 0 else "0" for literal in cube}
            yield "".join(symbols.get(variable, "2") for variable in problem.variables)


def search(problem: Problem) -> str:
    """Under a projection, its rows follow PySAT's models."""
    return "pivot-1" if problem.formula.projection is None else f"pivot-1-{build_of_pysat()}"
