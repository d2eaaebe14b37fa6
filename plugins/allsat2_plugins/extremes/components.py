"""Splits a formula into components, which share no variable."""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from allsat2 import Formula
from allsat2.plugin import Problem
from allsat2_plugins._native.structure import without_dead_gates

_Clauses = list[list[int]]


class Component(NamedTuple):
    problem: Problem
    columns: Sequence[int]
    """The position in the whole of each of its own."""


def split(problem: Problem) -> list[Component]:
    """The first is a 2-CNF, and has all the columns that no other has."""
    if problem.is_2cnf:
        return [Component(problem, range(len(problem.variables)))]
    places = {variable: place for place, variable in enumerate(problem.variables)}
    unwanted = {-variable if problem.only == "maximal" else variable for variable in places}
    short: _Clauses = []
    others = []
    for clauses in _components(_needed(list(without_dead_gates(problem)), unwanted), problem):
        if max(map(len, clauses)) <= 2:
            short += clauses
            continue
        shown = sorted(places.keys() & _variables(clauses), key=places.__getitem__)
        others.append(
            Component(_renumbered(problem, clauses, shown), [places.pop(v) for v in shown])
        )
    first = _renumbered(problem, short, list(places)) if others else _with_clauses(problem, short)
    return [Component(first, list(places.values())), *others]


def _needed(clauses: _Clauses, unwanted: Collection[int]) -> _Clauses:
    """Without the clauses that hold in every extreme model because nothing calls for them.

    A clause is *called for* once all unwanted literals that it negates are, and then it calls for
    its own. Giving up the other unwanted literals leaves a model a model.
    """
    waiting_for = defaultdict(list)
    missing = [0] * len(clauses)
    for index, clause in enumerate(clauses):
        for literal in clause:
            if -literal in unwanted:
                waiting_for[-literal].append(index)
                missing[index] += 1
    called = [index for index, number in enumerate(missing) if number == 0]
    for index in called:
        for literal in clauses[index]:
            for other in waiting_for.pop(literal, ()):
                missing[other] -= 1
                if missing[other] == 0:
                    called.append(other)
    return [clauses[index] for index in sorted(called)]


def _components(clauses: _Clauses, problem: Problem) -> Iterator[_Clauses]:
    having = defaultdict(list)
    for index, clause in enumerate(clauses):
        for literal in clause:
            having[abs(literal)].append(index)
    is_taken = [False] * len(clauses)
    for start in range(len(clauses)):
        members, reached = [], [start]
        for index in reached:
            if not is_taken[index]:
                problem.check()
                is_taken[index] = True
                members.append(index)
                for literal in clauses[index]:
                    reached += having.pop(abs(literal), ())
        if members:
            yield [clauses[index] for index in sorted(members)]


def _variables(clauses: _Clauses) -> set[int]:
    return set(map(abs, itertools.chain.from_iterable(clauses)))


def _renumbered(problem: Problem, clauses: _Clauses, shown: list[int]) -> Problem:
    """The shown variables become 1, 2, 3, ..., and the hidden ones follow."""
    order = [*shown, *sorted(_variables(clauses).difference(shown))]
    image = {sign * old: sign * new for new, old in enumerate(order, 1) for sign in (1, -1)}
    formula = Formula(
        [[image[literal] for literal in clause] for clause in clauses],
        len(order),
        projection=range(1, len(shown) + 1) if len(shown) < len(order) else None,
    )
    return replace(problem, formula=formula)


def _with_clauses(problem: Problem, clauses: _Clauses) -> Problem:
    whole = problem.formula
    return replace(problem, formula=Formula(clauses, whole.num_vars, projection=whole.projection))
