"""Cardinality and XOR constraints as clauses. Their helper variables are projected away.

Users' row files hold a hash of these clauses, so the same constraints must always give the same.
"""

import itertools
from collections.abc import Iterator

from allsat2._support.memory import require_room
from allsat2._types.derived import keeping_whole
from allsat2._types.formula import Formula, encoded, with_own_vars
from allsat2._types.gates.sums import normal_bound

LONGEST_PLAIN_XOR = 4  # Up to here, its clauses are as few without helpers as with them.
_BYTES_FOR_A_HELPER = 200


def with_constraints(
    formula: Formula,
    at_mosts: list[tuple[list[int], int]],
    xors: list[tuple[list[int], bool]],
    place: str = "the formula",
) -> Formula:
    """A constraint is its literals, with their bound or with whether an odd number are true.

    `place` is that of the largest bound, for a message.
    """
    if not at_mosts and not xors:
        return formula
    checked = Formula([literals for literals, _ in (*at_mosts, *xors)], formula.num_vars)
    lists = iter(checked)  # They are copies, as the caller may change its own.
    at_mosts = [(next(lists), bound) for _, bound in at_mosts]
    xors = [(next(lists), odd) for _, odd in xors]

    def encode() -> Formula:
        helpers = sum(len(x) * bound // 2 for x, bound in at_mosts if 0 < bound < len(x))
        require_room(helpers * _BYTES_FOR_A_HELPER, f"{place}: the clauses for the bounds")
        clauses, fresh = list(formula), itertools.count(checked.num_vars + 1)
        for literals, bound in at_mosts:
            clauses += _at_most(literals, bound, fresh)
        for literals, odd in xors:
            clauses += _parity(literals, odd, fresh)
        if formula.projection is None:
            return encoded(clauses, checked.columns, formula.names)
        shown = Formula(clauses, projection=formula.projection, names=formula.names)
        return with_own_vars(shown, checked.num_vars, is_narrowed=True)

    # The clauses of "at most one" leave a 2-CNF a 2-CNF, which is worth more.
    if not xors and not any(1 < bound < len(literals) for literals, bound in at_mosts):
        return encode()
    parities = [tuple(x) if odd else (-x[0], *x[1:]) for x, odd in xors if x or odd]
    bounds = [normal_bound([(-1, x) for x in literals], -bound) for literals, bound in at_mosts]
    plain = Formula.from_flat(
        formula.flat, checked.num_vars, projection=formula.projection, names=formula.names
    )
    return keeping_whole(plain, parities, bounds, encode)


def parity_clauses(literals: list[int], odd: bool) -> Iterator[list[int]]:
    """Without helpers: a clause against each wrong assignment, so only for a few literals."""
    for signs in itertools.product((1, -1), repeat=len(literals)):
        if signs.count(-1) % 2 != odd:
            yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]


def _at_most(literals: list[int], bound: int, fresh: Iterator[int]) -> Iterator[list[int]]:
    """A sequential counter: `reached[j]` is true once more than j of the literals so far are."""
    if bound >= len(literals):
        return
    if bound <= 0:
        yield from [[]] if bound < 0 else ([-literal] for literal in literals)
        return
    reached: list[int] = []
    for literal in literals:
        if len(reached) == bound:
            yield [-literal, -reached[-1]]
        before, reached = reached, list(itertools.islice(fresh, min(len(reached) + 1, bound)))
        yield [-literal, reached[0]]
        yield from ([-old, new] for old, new in zip(before, reached, strict=False))
        yield from ([-literal, -old, new] for old, new in zip(before, reached[1:], strict=False))


def _parity(literals: list[int], odd: bool, fresh: Iterator[int]) -> Iterator[list[int]]:
    """A chain of gates: `so_far` is true if an odd number of the literals so far are."""
    so_far = next(fresh)
    yield [-so_far]
    for literal in literals:
        before, so_far = so_far, next(fresh)
        for first, second in itertools.product((1, -1), repeat=2):
            yield [first * before, second * literal, -first * second * so_far]
    yield [so_far if odd else -so_far]
