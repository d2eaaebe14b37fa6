"""Does each row hold only models?

A clause of shown variables must have a true literal in every row. For the clauses with hidden
variables, every member of a row must extend to a model of them.
"""

import functools
import itertools
import operator
from collections import defaultdict
from collections.abc import Callable, Iterator

from allsat2 import Row
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.definitions import count_proved_rows
from allsat2_conformance._verify.elimination import Clause
from allsat2_conformance._verify.sat import largest_variable, new_falsifier, new_oracle
from allsat2_conformance._verify.slices import Slices, members


def find_non_model(
    claim: Claim, clauses: list[Clause], given: list[Clause], check: Callable[[], None]
) -> Fault | None:
    """`given` are the formula's own clauses; the others follow from those."""
    shown = set(claim.variables)
    slices = Slices(claim.masks, claim.variables)
    bonds = functools.cache(lambda index: _Bonds(claim.wild[index]))
    for clause in clauses:
        check()
        if not shown.issuperset(map(abs, clause)):
            continue
        satisfied = functools.reduce(operator.or_, map(slices.__getitem__, clause), 0)
        for index in members(slices.everyone ^ satisfied):
            if index not in claim.wild or not bonds(index).entail(clause):
                return _non_model(claim, index, clause, clause in given)

    parts = list(_hidden_parts(clauses, shown))
    proved = count_proved_rows(claim, given, check) if parts else 0
    for part in parts:
        extension = _Extension(part, shown, largest_variable([shown, *part]), check)
        for index in range(proved, len(claim.patterns)):
            check()
            if (point := extension.find_point_without_model(claim, index)) is not None:
                return _non_model(claim, index, frozenset(-literal for literal in point), False)
    return None


def _non_model(claim: Claim, index: int, clause: Clause, is_given: bool) -> Fault:
    broken = tuple(sorted(clause, key=abs))
    point = tuple(-literal for literal in broken)
    row, rows = claim.describe(index), (claim.number(index),)
    if is_given:
        return Fault("non-model", f"{row} breaks the clause {show(broken)}", rows, point, broken)
    return Fault("non-model", f"{row} allows {show(point)}, which no model has", rows, point)


class _Bonds:
    def __init__(self, row: Row) -> None:
        self._leaders = {
            sign * x: sign * group[0] for group in row.equal for x in group for sign in (1, -1)
        }
        self._pairs = {(-head, literal) for head, body in row.implies for literal in body}

    def entail(self, clause: Clause) -> bool:
        """Whether the wildcards alone make the clause true, once equal literals are one."""
        literals = {self._leaders.get(literal, literal) for literal in clause}
        return any(a == -b or (a, b) in self._pairs for a in literals for b in literals)


def _hidden_parts(clauses: list[Clause], shown: set[int]) -> Iterator[list[Clause]]:
    """The clauses with hidden variables, in groups that share none."""
    having = defaultdict(list)
    for clause in clauses:
        for variable in set(map(abs, clause)) - shown:
            having[variable].append(clause)
    while having:
        part = dict.fromkeys(having.popitem()[1])
        waiting = list(part)
        while waiting:
            for literal in waiting.pop():
                new = [clause for clause in having.pop(abs(literal), ()) if clause not in part]
                part |= dict.fromkeys(new)
                waiting += new
        yield list(part)


class _Extension:
    """Can every member of a row be extended to the hidden variables of some clauses?

    Hidden values that serve one member serve all that satisfy the clauses which they leave over.
    One solver looks for a member that no values so far serve, the other for values that do.
    """

    def __init__(
        self, clauses: list[Clause], shown: set[int], top: int, check: Callable[[], None]
    ) -> None:
        self._clauses = clauses
        self._shown = sorted(shown.intersection(abs(x) for clause in clauses for x in clause))
        self._all_shown = shown
        self._solver = new_oracle(clauses, check)
        self._unserved = new_oracle([[top, -top]], check)
        self._fresh = itertools.count(top + 1)
        self._falsifiers: dict[Clause, int] = {}

    def find_point_without_model(self, claim: Claim, index: int) -> list[int] | None:
        assumptions = claim.assume(index, self._unserved, self._fresh)
        while (member := self._unserved.find_model(assumptions)) is not None:
            point = [member[variable - 1] for variable in self._shown]
            if (model := self._solver.find_model(point)) is None:
                return point
            hidden = {literal for literal in model if abs(literal) not in self._all_shown}
            self._unserved.add_clause(
                [self._falsifier(c) for c in self._clauses if hidden.isdisjoint(c)]
            )
        return None

    def _falsifier(self, clause: Clause) -> int:
        """A variable that implies that the shown part of the clause is false."""
        if clause not in self._falsifiers:
            shown = (literal for literal in clause if abs(literal) in self._all_shown)
            self._falsifiers[clause] = new_falsifier(self._unserved, shown, self._fresh)
        return self._falsifiers[clause]
