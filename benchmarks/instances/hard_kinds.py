"""Generated formulas of the kinds in `hard`."""

import itertools
import random
from collections.abc import Iterator

from allsat2 import Formula
from allsat2.plugin import Circuit
from benchmarks import uses


def with_few_models() -> Iterator[tuple[str, Formula]]:
    for seed in (101, 102, 103, 104):
        yield f"3-CNF at the threshold, seed {seed}", _random_3cnf(seed, 220, 937)
    for size, holes in ((20, 150), (27, 260)):
        yield f"a Latin square of order {size} with holes", _square_with_holes(size, holes)
    for one, other in ((12_289, 16_381), (49_157, 65_521)):
        yield f"the factors of {one * other:,}", _factors(one * other)


def hard_to_count() -> Iterator[tuple[str, Formula]]:
    for variables, clauses in ((72, 130), (85, 220), (130, 440)):
        yield f"3-CNF, {variables} by {clauses}", _random_3cnf(105, variables, clauses)
    for variables, clauses, shown in ((80, 180, 32), (120, 400, 40)):
        whole = _random_3cnf(106, variables, clauses)
        name = f"3-CNF, {variables} by {clauses}, {shown} shown"
        yield name, Formula(whole, variables, projection=range(1, shown + 1))
    yield "colourings, 90 by 170", Formula(uses.colouring(90, 170))


def with_many_units(variables: int, units: int, clauses: int) -> Formula:
    """Random clauses of three literals that a hidden assignment satisfies."""
    rng = random.Random(107)
    model = [0, *(v * rng.choice((1, -1)) for v in range(1, variables + 1))]
    found = [[literal] for literal in rng.sample(model[1:], units)]
    while len(found) < clauses:
        clause = [rng.randint(1, variables) * rng.choice((1, -1)) for _ in range(3)]
        if any(model[abs(literal)] == literal for literal in clause):
            found.append(clause)
    rng.shuffle(found)
    return Formula(found, variables)


def _random_3cnf(seed: int, variables: int, clauses: int) -> Formula:
    rng = random.Random(seed)
    triples = (rng.sample(range(1, variables + 1), 3) for _ in range(clauses))
    return Formula([[v * rng.choice((1, -1)) for v in triple] for triple in triples], variables)


def _square_with_holes(size: int, holes: int) -> Formula:
    rng = random.Random(size)
    rows, columns = (rng.sample(range(size), size) for _ in range(2))
    cells = rng.sample(list(itertools.product(range(size), repeat=2)), size * size - holes)
    given = [[(a * size + b) * size + (rows[a] + columns[b]) % size + 1] for a, b in cells]
    return Formula(uses.latin(size) + given)


def _factors(product: int) -> Formula:
    """Of a schoolbook multiplier, with all its gates shown."""
    circuit, width = Circuit(), (product.bit_length() + 1) // 2
    one, other = ([circuit.input(f"{name}{at}") for at in range(width)] for name in "ab")
    columns: list[list[int]] = [[] for _ in range(2 * width + 1)]
    for (i, x), (j, y) in itertools.product(enumerate(one), enumerate(other)):
        columns[i + j].append(circuit.all_of([x, y]))
    digits = []
    for at, column in enumerate(columns[:-1]):
        while len(column) > 1:
            added, column = column[:3], column[3:]
            column.append(circuit.parity(added))
            pairs = itertools.combinations(added, 2)
            columns[at + 1].append(circuit.any_of([circuit.all_of(pair) for pair in pairs]))
        digits.append(column[0] if product >> at & 1 else -column[0])
    return Formula(circuit.formula(circuit.all_of(digits)))
