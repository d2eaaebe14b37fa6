"""A short proof that the rows of a projected circuit hold only models.

The clauses of a circuit's gates can be satisfied whatever its inputs are. So a row is sound if,
with those clauses, it implies all the others. That takes one SAT call, however large the row.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection

from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.elimination import Clause
from allsat2_conformance._verify.sat import largest_variable, new_falsifier, new_oracle

_MOST_PARTNERS = 1000  # A clause that would be resolved with more is not looked at.


def count_proved_rows(claim: Claim, clauses: list[Clause], check: Callable[[], None]) -> int:
    """How many rows, from the first on, this proves sound. It says nothing of the others."""
    gates = _satisfiable_for_any_input(clauses, set(claim.variables), check)
    oracle = new_oracle(gates, check)
    fresh = itertools.count(1 + largest_variable([claim.variables, *clauses]))
    falsifiers = []
    for clause in itertools.filterfalse(gates.__contains__, clauses):
        check()
        falsifiers.append(new_falsifier(oracle, clause, fresh))
    oracle.add_clause(falsifiers)

    for index in range(len(claim.patterns)):
        check()
        if oracle.find_model(claim.assume(index, oracle, fresh)) is not None:
            return index
    return len(claim.patterns)


def _satisfiable_for_any_input(
    clauses: list[Clause], shown: Collection[int], check: Callable[[], None]
) -> dict[Clause, None]:
    """The clauses that can be taken away one by one, each blocked on a hidden literal.

    Blocked means that all its resolvents on that literal, with the clauses still there, are
    tautologies. So when they are put back, making the literal true mends it and breaks no other.
    Unit clauses stay out: they ask for an output's value, and would hold back the gates below it.
    """
    having: dict[int, dict[Clause, None]] = defaultdict(dict)
    for clause in (clause for clause in clauses if len(clause) > 1):
        for literal in clause:
            having[literal][clause] = None
    taken: dict[Clause, None] = {}
    waiting = dict.fromkeys(literal for literal in having if abs(literal) not in shown)
    while waiting:
        literal, _ = waiting.popitem()
        if len(partners := having[-literal]) > _MOST_PARTNERS:
            continue
        for clause in list(having[literal]):
            check()
            opposed = {-other for other in clause if other != literal}
            if not any(map(opposed.isdisjoint, partners)):
                taken[clause] = None
                for other in clause:
                    del having[other][clause]
                waiting |= dict.fromkeys(-other for other in clause if abs(other) not in shown)
    return taken
