"""Takes hidden variables out of a formula by resolution, as far as that is cheap."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

Clause = frozenset[int]

_ALLOWED_GROWTH = 16  # clauses, for each variable that goes
_MOST_PAIRS = 250_000  # of clauses to resolve, for one variable


def proper_clauses(clauses: Iterable[Iterable[int]]) -> list[Clause]:
    """Each clause once, and no tautologies."""
    distinct = dict.fromkeys(map(frozenset, clauses))
    return [clause for clause in distinct if len(set(map(abs, clause))) == len(clause)]


def eliminate_hidden(
    clauses: list[Clause], shown: Collection[int], check: Callable[[], None]
) -> list[Clause]:
    """Clauses with the same projected models, and mostly with fewer hidden variables."""
    hidden = {abs(literal) for clause in clauses for literal in clause}.difference(shown)
    if not hidden:
        return clauses
    alive = dict.fromkeys(clauses)
    having: dict[int, dict[Clause, None]] = defaultdict(dict)
    for clause in clauses:
        for literal in clause:
            having[literal][clause] = None
    progress = True
    while progress:
        progress = False
        for variable in sorted(hidden, key=lambda v: (len(having[v]) * len(having[-v]), v)):
            check()
            positive, negative = list(having[variable]), list(having[-variable])
            if len(positive) * len(negative) > _MOST_PAIRS:
                continue
            resolvents = proper_clauses(
                (a | b) - {variable, -variable} for a in positive for b in negative
            )
            grows = len(resolvents) > len(positive) + len(negative) + _ALLOWED_GROWTH
            if grows and max(map(len, resolvents)) > 2:  # There are only so many short clauses.
                continue
            for clause in positive + negative:
                del alive[clause]
                for literal in clause:
                    del having[literal][clause]
            for clause in resolvents:
                alive[clause] = None
                for literal in clause:
                    having[literal][clause] = None
            hidden.remove(variable)
            progress = True
    return list(alive)
