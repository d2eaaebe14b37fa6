"""The models of a 2-CNF one by one, with polynomial delay: the baseline of §1.

A value that propagates without conflict leaves a subset of the clauses, so in a satisfiable 2-CNF
it always leads to a model. Between two models there are at most 2n propagations, and the delay is
O(n(n + m)) for n variables and m clauses. Feder's own algorithm, which prepares the formula so
that no value fails, reaches O(n); this one does not.
"""

from collections import defaultdict
from collections.abc import Iterator

from allsat2.plugin import Problem


def rows(problem: Problem) -> Iterator[str]:
    values = _Values(problem)
    if not values.is_satisfiable():
        return
    variables = problem.variables
    stack: list[tuple[int, int]] = []  # where a 1 is still to be tried, and the trail's length then

    def complete_from(start: int) -> str:
        for position in range(start, len(variables)):
            variable, mark = variables[position], len(values.true)
            if variable in values.true or -variable in values.true:
                continue
            if values.assign(-variable):
                stack.append((position, mark))
            else:
                values.assign(variable)
        return "".join("1" if variable in values.true else "0" for variable in variables)

    yield complete_from(0)
    while stack:
        position, mark = stack.pop()
        values.undo(mark)
        if values.assign(variables[position]):
            yield complete_from(position)


class _Values:
    def __init__(self, problem: Problem) -> None:
        self.true: dict[int, None] = {}  # A set that keeps its order, to serve as the trail.
        self._problem = problem
        self._implied: dict[int, list[int]] = defaultdict(list)
        self._has_empty_clause = False
        for clause in problem.formula:
            problem.check()
            self._has_empty_clause |= not clause
            for literal, other in zip(clause, reversed(clause), strict=True):
                self._implied[-literal].append(other)

    def is_satisfiable(self) -> bool:
        variables = list(self._implied)
        found = all(self.assign(literal) or self.assign(-literal) for literal in variables)
        self.undo(0)
        return found and not self._has_empty_clause

    def assign(self, literal: int) -> bool:
        """Make a literal and all that follows true; on a conflict, change nothing."""
        self._problem.check()
        mark = len(self.true)
        waiting = [literal]
        while waiting:
            literal = waiting.pop()
            if -literal in self.true:
                self.undo(mark)
                return False
            if literal not in self.true:
                self.true[literal] = None
                waiting += self._implied.get(literal, ())
        return True

    def undo(self, mark: int) -> None:
        while len(self.true) > mark:
            self.true.popitem()
