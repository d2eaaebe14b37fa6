"""Clausal imposition (§7.5): start from the row of all 2s, and impose the clauses in bunches.

A bunch is all clauses with one literal, read as an implication. Its signs make it the (a,b), the
(a,c) or the (alpha,gamma) wildcard of §6.1 and §6.4.1. A row can turn out empty late, so, as §6.5
says, there is no bound on the time for each row.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from allsat2 import Row
from allsat2.plugin import Problem

Partners = dict[int, set[int]]


def rows(problem: Problem) -> Iterator[Row]:
    partners: Partners = defaultdict(set)  # For a literal, the other literals of its clauses.
    for clause in problem.formula:
        problem.check()
        if not clause:
            return
        _add(clause, partners)
    hidden = set(map(abs, partners)).difference(problem.variables)
    if not all(_eliminate(variable, partners, problem) for variable in sorted(hidden)):
        return

    units = {literal for literal, others in partners.items() if literal in others}
    if _clash(units):
        return
    constraints = [_row(problem, equal=[pair]) for pair in _take_equivalences(partners)]
    for head, body in _bunches(partners, problem):
        # A head that implies a literal and its opposite is simply false.
        if _clash(set(body)):
            constraints.append(_row(problem, {-head}))
        else:
            constraints.append(_row(problem, implies=[(head, body)]))
    stack = [(_row(problem, units), 0)]
    while stack:
        problem.check()
        row, done = stack.pop()
        if done == len(constraints):
            yield from [row] if problem.wildcards else row.expand()
        else:
            sons = list(row.intersection(constraints[done]))
            stack += [(son, done + 1) for son in reversed(sons)]


def _row(problem: Problem, true: Iterable[int] = (), implies: Any = (), equal: Any = ()) -> Row:
    """The row that says just this, and has a 2 everywhere else."""
    symbols = {abs(literal): "1" if literal > 0 else "0" for literal in true}
    for group in [*equal, *([head, *body] for head, body in implies)]:
        symbols |= dict.fromkeys(map(abs, group), "w")
    pattern = "".join(symbols.get(variable, "2") for variable in problem.variables)
    return Row(pattern, problem.formula.projection, implies=implies, equal=equal)


def _clash(literals: set[int]) -> bool:
    return any(-literal in literals for literal in literals)


def _add(clause: list[int], partners: Partners) -> None:
    """A unit is its own partner, and a tautology is left out."""
    first, last = clause[0], clause[-1]
    if first != -last:
        partners[first].add(last)
        partners[last].add(first)


def _eliminate(variable: int, partners: Partners, problem: Problem) -> bool:
    """Replace a variable's clauses by their resolvents. False if one is empty."""
    positive, negative = partners.pop(variable, set()), partners.pop(-variable, set())
    for literal, others in ((variable, positive), (-variable, negative)):
        for other in others - {literal}:
            partners[other].discard(literal)
    if variable in positive and -variable in negative:
        return False
    for first in positive:
        problem.check()
        for second in negative:
            _add([literal for literal in (first, second) if abs(literal) != variable], partners)
    return True


def _take_equivalences(partners: Partners) -> list[tuple[int, int]]:
    """Two clauses a → b and b → a are one `equal`."""
    pairs = [
        (a, -b)
        for a, others in partners.items()
        for b in others
        if 0 < a < abs(b) and -b in partners.get(-a, ())
    ]
    for first, second in pairs:
        for a, b in ((first, -second), (-first, second)):
            partners[a].discard(b)
            partners[b].discard(a)
    return sorted(pairs)


def _bunches(partners: Partners, problem: Problem) -> Iterator[tuple[int, list[int]]]:
    """A greedy vertex cover of the clauses, as in Table 5: each time the literal with the most."""
    left = {literal: others - {literal} for literal, others in partners.items()}
    while left := {literal: others for literal, others in left.items() if others}:
        problem.check()
        literal = max(left, key=lambda x: (len(left[x]), len(partners[x]), abs(x), x))
        others = left.pop(literal)
        for other in others:
            left[other].discard(literal)
        yield -literal, sorted(others, key=abs)
