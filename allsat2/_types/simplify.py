"""Removes what hides that a formula is a 2-CNF: tautologies, repeats and units."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from allsat2._types.formula import Formula, assemble

_Item = TypeVar("_Item")
_ITEMS_BETWEEN_CHECKS = 4096


def simplify(formula: Formula, check: Callable[[], None]) -> Formula:
    """A formula with the same models: the forced literals as units, then the clauses they leave."""
    clauses = [
        tuple(distinct)
        for distinct in map(dict.fromkeys, _checking(formula, check))
        if len(set(map(abs, distinct))) == len(distinct)
    ]
    forced = _propagate_units(clauses, check)
    if forced is None:
        return assemble(array("i", [0]), formula.num_vars, formula.projection)

    literals = array("i")
    for literal in sorted(forced, key=abs):
        literals.extend((literal, 0))
    for clause in _checking(clauses, check):
        if forced.isdisjoint(clause):
            literals.extend([literal for literal in clause if -literal not in forced])
            literals.append(0)
    return assemble(literals, formula.num_vars, formula.projection)


def _propagate_units(clauses: list[tuple[int, ...]], check: Callable[[], None]) -> set[int] | None:
    """The literals that unit propagation forces, or None if it meets a conflict."""
    if () in clauses:
        return None
    queue = list({clause[0] for clause in clauses if len(clause) == 1})
    forced = set(queue)
    if not forced:
        return forced

    occurrences = defaultdict(list)
    for index, clause in enumerate(_checking(clauses, check)):
        for literal in clause:
            occurrences[literal].append(index)
    unvisited = list(map(len, clauses))
    for literal in _checking(queue, check):
        for index in occurrences.get(-literal, ()):
            unvisited[index] -= 1
            if unvisited[index] > 1:
                continue
            last = next((other for other in clauses[index] if -other not in forced), None)
            if last is None:
                return None
            if last not in forced:
                forced.add(last)
                queue.append(last)
    return forced


def _checking(items: Iterable[_Item], check: Callable[[], None]) -> Iterator[_Item]:
    for number, item in enumerate(items):
        if number % _ITEMS_BETWEEN_CHECKS == 0:
            check()
        yield item
