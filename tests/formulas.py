"""Families of formulas for the tests. Nothing here uses allsat2."""

import collections
import itertools
import random


def signed(rng, variable):
    return variable if rng.random() < 0.5 else -variable


def random_cnf(rng, most_vars, widths):
    """Small and untidy: repeated literals, tautologies and unused variables all occur."""
    num_vars = rng.randint(1, most_vars)
    size = rng.randint(0, int(num_vars * max(widths) * 0.9))
    clauses = [
        [signed(rng, rng.randint(1, num_vars)) for _ in range(rng.choice(widths))]
        for _ in range(size)
    ]
    return clauses, num_vars


def random_question(rng, num_vars):
    """A projection in any order, or None, and some assumptions."""
    variables = range(1, num_vars + 1)
    project = rng.sample(variables, rng.randint(0, num_vars)) if rng.random() < 0.5 else None
    assumptions = [signed(rng, rng.choice(variables)) for _ in range(rng.choice([0, 0, 1, 2]))]
    return project, assumptions


def random_selection(rng, width):
    """Arguments for `size` and `only`; either may be None."""
    least = rng.randint(0, width * 2 // 3 + 1)
    size = rng.choice([None, least, range(least, least + rng.randint(1, 4))])
    return {"size": size, "only": rng.choice([None, None, "minimal", "maximal"])}


def disguised(rng, clauses, num_vars):
    """The same formula with its variables permuted and switched at random."""
    images = [0, *(signed(rng, v) for v in rng.sample(range(1, num_vars + 1), num_vars))]
    return [[images[x] if x > 0 else -images[-x] for x in clause] for clause in clauses]


def chain(length, first=1):
    """Each variable implies the one before it: length + 1 models."""
    return [[-(v + 1), v] for v in range(first, first + length - 1)]


def path(length):
    """The independent sets of a path."""
    return [[-v, -(v + 1)] for v in range(1, length)]


def cycle(length):
    """A cycle of implications: two models."""
    return [[-v, v % length + 1] for v in range(1, length + 1)]


def narrow_2cnf(rng, num_vars):
    """Wide, with few models: a chain with side branches, a few cycles and a few conflicts."""
    clauses = [[-v, v - 1] for v in range(2, num_vars + 1)]
    for v in rng.sample(range(3, num_vars + 1), 4):
        clauses.append([-v, v - 2])
        clauses.remove([-v, v - 1])
    for _ in range(3):
        v = rng.randint(2, num_vars)
        clauses.append([v, -(v - 1)])
    clauses.append([-rng.randint(num_vars * 7 // 8, num_vars), -rng.randint(1, num_vars)])
    return disguised(rng, clauses, num_vars)


def boolean_lattice(dimension):
    """Its models are the ideals of the lattice, which the Dedekind numbers count."""
    return [
        [-(subset + 1), (subset ^ 1 << bit) + 1]
        for subset in range(1 << dimension)
        for bit in range(dimension)
        if subset >> bit & 1
    ]


def pigeonhole(holes):
    """No models, and hopeless for a SAT solver from about 12 holes."""
    pigeons = [range(p * holes + 1, (p + 1) * holes + 1) for p in range(holes + 1)]
    return [list(pigeon) for pigeon in pigeons] + [
        [-a, -b] for hole in zip(*pigeons, strict=True) for a, b in itertools.combinations(hole, 2)
    ]


def dimacs(clauses, num_vars=None):
    if num_vars is None:
        num_vars = max((abs(literal) for clause in clauses for literal in clause), default=0)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {num_vars} {len(clauses)}", *lines]) + "\n"


def grid(height, width):
    """The independent sets of a grid."""
    cells = range(1, height * width + 1)
    return [[-v, -(v + 1)] for v in cells if v % width] + [
        [-v, -(v + width)] for v in cells[:-width]
    ]


def box(*sides):
    """The ideals of a product of three chains: the plane partitions in a box."""
    number = {cell: v for v, cell in enumerate(itertools.product(*map(range, sides)), 1)}
    return [
        [-v, number[lower]]
        for cell, v in number.items()
        for axis in range(3)
        if (lower := tuple(x - (at == axis) for at, x in enumerate(cell))) in number
    ]


def random_tree(rng, size):
    """The independent sets of a tree; each vertex comes after its parent."""
    return [[-v, -rng.randrange(1, v)] for v in range(2, size + 1)]


def random_3cnf(seed, num_vars, size):
    rng = random.Random(seed)
    variables = range(1, num_vars + 1)
    return [[signed(rng, v) for v in rng.sample(variables, 3)] for _ in range(size)]


def circuit(rng, inputs, gates):
    """Tseitin's clauses for random gates, which follow the inputs, with some outputs required."""
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b, c = (signed(rng, rng.randint(max(1, out - 2 * inputs), out - 1)) for _ in range(3))
        clauses += rng.choice(
            [
                [[-out, a], [-out, b], [out, -a, -b]],
                [[out, a], [out, b], [out, c], [-out, -a, -b, -c]],
                [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]],
                [[-out, -a, b], [-out, a, c], [out, -a, -b], [out, a, -c]],
                [[-out, a], [out, -a]],
            ]
        )
    outputs = range(inputs + gates // 2 + 1, inputs + gates + 1)
    for _ in range(rng.randint(1, 3)):
        clauses.append([signed(rng, rng.choice(outputs)) for _ in range(rng.randint(1, 3))])
    return clauses, inputs + gates


def exactly_one(literals):
    return [list(literals), *([-a, -b] for a, b in itertools.combinations(literals, 2))]


def queens(size):
    cells = {(r, c): r * size + c + 1 for r in range(size) for c in range(size)}
    lines = [
        [v for cell, v in cells.items() if cell[axis] == at]
        for axis in (0, 1)
        for at in range(size)
    ]
    return [clause for line in lines for clause in exactly_one(line)] + [
        [-cells[a], -cells[b]]
        for a, b in itertools.combinations(cells, 2)
        if abs(a[0] - b[0]) == abs(a[1] - b[1])
    ]


def latin_squares(size):
    cells = {cell: v for v, cell in enumerate(itertools.product(range(size), repeat=3), 1)}
    lines = collections.defaultdict(list)
    for cell, variable in cells.items():
        for axis in range(3):
            lines[axis, cell[:axis] + cell[axis + 1 :]].append(variable)
    return [clause for line in lines.values() for clause in exactly_one(line)]


def disjoint_triples(clauses):
    return [[v, v + 1, v + 2] for v in range(1, 3 * clauses, 3)]


EDGE_CASES = {
    "no variables": ([], 0),
    "no clauses": ([], 3),
    "the empty clause": ([[1, 2], []], 2),
    "the empty clause and no variables": ([[]], 0),
    "unused variables": ([[2, -5]], 7),
    "opposite units": ([[1], [-1]], 2),
    "all four clauses": ([[1, 2], [1, -2], [-1, 2], [-1, -2]], 2),
    "tautologies": ([[1, -1], [2, 3, -2]], 3),
    "repeated literals": ([[1, 1], [2, 3, 2, 3]], 3),
    "2-CNF after its units": ([[1], [-1, -2], [2, 3, 4], [-1, 2, 4, 5]], 5),
    "a cycle": (cycle(6), 6),
    "a cycle that is no anticlique": ([*cycle(4), [-1, -3], [-5, 2]], 6),
    "a cycle through a negation": ([[1, 2], [-1, -2], [-2, 3], [2, -3]], 4),
    "an ideal that is no anticlique": ([[-3, 1], [-3, 2], [-1, -2], [-4, 3]], 4),
}


# The formula of §4 of the paper.
ARROWS = [(3, 1), (3, 2), (4, 2), (5, 2), (5, 3), (5, 4), (6, 3), (6, 4), (7, 5), (7, 6)]
CYCLES = [(1, 11), (11, 1), (4, 12), (12, 13), (13, 4), (6, 8), (8, 9), (9, 6), (6, 10), (10, 9)]
EDGES = [(1, 4), (1, 12), (2, 7), (3, 5), (4, 5), (4, 9)]
EDGES += [(5, 6), (5, 7), (6, 8), (9, 10), (10, 13), (11, 13)]
H_2 = [[-a, b] for a, b in ARROWS + CYCLES] + [[-a, -b] for a, b in EDGES]
