"""Small formulas of many shapes, for `check --random`."""

import random

import allsat2
from allsat2 import Formula

_MOST_VARIABLES = 12
_SHARE_PROJECTED = 0.3
_RARELY_UNITS = [1] + [2] * 12  # the widths to choose from


def random_formula(seed: int, number: int) -> Formula:
    rng = random.Random(f"{seed}/{number}")
    size = rng.randint(1, _MOST_VARIABLES)

    def literal(variable: int) -> int:
        return rng.choice((variable, -variable))

    def clause(*widths: int) -> list[int]:
        return [literal(rng.randint(1, size)) for _ in range(rng.choice(widths))]

    match rng.choice(["2-CNF", "poset", "cycles", "CNF"]):
        case "2-CNF":
            clauses = [clause(*_RARELY_UNITS) for _ in range(rng.randint(0, 3 * size // 2))]
        case "poset":
            breadth, height = rng.randint(2, 4), rng.randint(1, 3)
            size = breadth * (height + 1)
            covers, edges, own_seed = rng.randint(1, 2), rng.randint(0, 6), rng.getrandbits(32)
            clauses = list(allsat2.generate(breadth, height, covers, edges, seed=own_seed))
        case "cycles":
            ring = list(map(literal, rng.sample(range(1, size + 1), rng.randint(1, min(size, 5)))))
            clauses = [[-ring[at - 1], ring[at]] for at in range(len(ring))]
            clauses += [clause(2) for _ in range(size // 2)]
        case _:
            clauses = [clause(2, 3, 3, 4) for _ in range(rng.randint(1, 3 * size))]
    shown = None
    if rng.random() < _SHARE_PROJECTED:
        shown = sorted(rng.sample(range(1, size + 1), rng.randint(0, size)))
    return Formula(clauses, size, projection=shown)
