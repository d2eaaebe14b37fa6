"""Pivotal decomposition (§7.1): split on a variable, and let a SAT solver discard empty halves."""

from collections import Counter
from collections.abc import Iterator

from allsat2.plugin import Problem
from allsat2.plugin._oracle import Oracle


def rows(problem: Problem) -> Iterator[str]:
    oracle = Oracle("glucose4", problem.formula, problem.check)
    shown = set(problem.variables)
    proper = [c for c in map(set, problem.formula) if not any(-literal in c for literal in c)]
    stack: list[tuple[list[int], list[set[int]]]] = [([], proper)]
    while stack:
        problem.check()
        cube, clauses = stack.pop()
        if (model := oracle.find_model(cube)) is None:
            continue
        clauses = [clause for clause in clauses if clause.isdisjoint(cube[-1:])]
        # The model's hidden values serve for the whole row if they satisfy what is left.
        hidden = {literal for literal in model if abs(literal) not in shown}
        free = shown.difference(map(abs, cube))
        weights: Counter[int] = Counter()
        for clause in filter(hidden.isdisjoint, clauses):
            candidates = free.intersection(map(abs, clause))
            weights.update(dict.fromkeys(candidates, 4 ** max(0, 8 - len(candidates))))
        if weights:
            pivot = max(weights, key=lambda variable: (weights[variable], -variable))
            stack += [([*cube, literal], clauses) for literal in (pivot, -pivot)]
        else:
            symbols = {abs(literal): "01"[literal > 0] for literal in cube}
            yield "".join(symbols.get(variable, "2") for variable in problem.variables)
