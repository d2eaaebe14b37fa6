"""Random instances by the recipe of the paper's §3.1."""

import math
from collections.abc import Iterator

from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT, as_count
from allsat2._support.errors import InputError
from allsat2._support.memory import require_room
from allsat2._types.formula import Formula

_MOST_CLAUSES = (2**31 - 1) // 3  # The kernel numbers a formula's literals and zeros with a C int.
_BYTES_FOR_A_CLAUSE = 100  # with its line of DIMACS


def generate(
    breadth: int, height: int, lower_covers: int, edges: int = 0, *, seed: int = 0
) -> Formula:
    """The 2-CNF of the independent ideals of a random poset and a random graph.

    The poset has `height` + 1 levels of `breadth` elements. Each element above the lowest level
    has `lower_covers` lower covers in the level below. The graph has `edges` distinct edges.

    >>> generate(15, 4, 2, 20, seed=1)
    <Formula: 75 variables, 140 clauses>
    """
    import random

    breadth, height = as_count(breadth, "breadth"), as_count(height, "height")
    lower_covers, edges = as_count(lower_covers, "lower_covers"), as_count(edges, "edges")
    size = breadth * (height + 1)
    pairs = math.comb(size, 2)
    if size > MAX_VARIABLES:
        raise InputError(f"the poset is too large; {OVER_THE_LIMIT}")
    if lower_covers > breadth:
        raise InputError(f"a level of {breadth} cannot give {lower_covers} lower covers")
    if edges > pairs:
        raise InputError(f"a graph on {size} vertices has at most {pairs} edges, not {edges}")
    length = breadth * height * lower_covers + edges
    if length > _MOST_CLAUSES:
        raise InputError(f"that is {length:,} clauses; at most {_MOST_CLAUSES:,} fit")
    require_room(length * _BYTES_FOR_A_CLAUSE, f"{length:,} clauses")
    chance = random.Random(as_count(seed, "seed"))

    def clauses() -> Iterator[tuple[int, int]]:
        for element in range(breadth, size):
            first_below = (element // breadth - 1) * breadth
            for cover in sorted(chance.sample(range(breadth), lower_covers)):
                yield -(element + 1), first_below + cover + 1
        # The pairs a < b, counted from 0, are numbered b(b-1)/2 + a.
        for pair in sorted(chance.sample(range(pairs), edges)):
            larger = (1 + math.isqrt(1 + 8 * pair)) // 2
            yield -(pair - math.comb(larger, 2) + 1), -(larger + 1)

    return Formula(clauses(), size)
