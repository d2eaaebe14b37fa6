"""Ordinary PySAT programs, to run on `pysat.solvers` and on `allsat2.solvers` alike.

Usage: uses.py MODULE SOLVER USE. It prints the seconds, and the number of models or calls.
A use makes its formula, and returns the work to time. Whatever we import late is in that time.
"""

from __future__ import annotations

import importlib
import itertools
import random
import sys
from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import Any

Clauses = list[list[int]]
Work = Callable[[Callable[..., Any]], int]


def exactly_one(literals: Iterable[int]) -> Clauses:
    listed = list(literals)
    return [listed, *([-a, -b] for a, b in itertools.combinations(listed, 2))]


def random_cnf(num_vars: int, size: int, seed: int = 1, width: int = 3) -> Clauses:
    rng, variables = random.Random(seed), range(1, num_vars + 1)
    return [[v * rng.choice((1, -1)) for v in rng.sample(variables, width)] for _ in range(size)]


def queens(size: int) -> Clauses:
    cells = {(r, c): r * size + c + 1 for r in range(size) for c in range(size)}
    lines = [[cells[r, c] for c in range(size)] for r in range(size)]
    attacks = [
        [-cells[a], -cells[b]]
        for a, b in itertools.combinations(cells, 2)
        if a[0] == b[0] or a[1] == b[1] or abs(a[0] - b[0]) == abs(a[1] - b[1])
    ]
    return [*lines, *map(list, zip(*lines, strict=True)), *attacks]


def latin(size: int) -> Clauses:
    def cell(row: int, column: int, symbol: int) -> int:
        return (row * size + column) * size + symbol + 1

    span = range(size)
    lines = [
        line
        for a, b in itertools.product(span, repeat=2)
        for line in zip(*((cell(a, b, x), cell(a, x, b), cell(x, a, b)) for x in span), strict=True)
    ]
    return [clause for line in lines for clause in exactly_one(line)]


def sudoku() -> Clauses:
    boxes = [
        [((box // 3 * 3 + at // 3) * 9 + box % 3 * 3 + at % 3) * 9 + digit for at in range(9)]
        for box in range(9)
        for digit in range(1, 10)
    ]
    given = random.Random(1).sample(range(81), 40)
    clues = [[at * 9 + (at // 9 * 3 + at // 27 + at) % 9 + 1] for at in given]
    return latin(9) + [clause for box in boxes for clause in exactly_one(box)] + clues


def colouring(vertices: int, edges: int) -> Clauses:
    pairs = random.Random(1).sample(list(itertools.combinations(range(vertices), 2)), edges)
    one_each = [c for v in range(vertices) for c in exactly_one(range(3 * v + 1, 3 * v + 4))]
    return one_each + [[-3 * a - c, -3 * b - c] for a, b in pairs for c in (1, 2, 3)]


def independent_sets(side: int) -> Clauses:
    cells = range(1, side * side + 1)
    return [[-v, -v - 1] for v in cells if v % side] + [[-v, -v - side] for v in cells[:-side]]


def cardinality(kind: str, size: int, bound: int, encoding: int) -> Clauses:
    from pysat.card import CardEnc

    return list(getattr(CardEnc, kind)(list(range(1, size + 1)), bound, encoding=encoding).clauses)


def tseitin(inputs: int, gates: int) -> Clauses:
    """Random and-gates and xor-gates, of whose last three one must be true."""
    rng, clauses = random.Random(1), []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b = (v * rng.choice((1, -1)) for v in rng.sample(range(max(1, out - inputs), out), 2))
        xor = [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        clauses += rng.choice([xor, [[-out, a], [-out, b], [out, -a, -b]]])
    return [*clauses, list(range(inputs + gates - 2, inputs + gates + 1))]


def listing(clauses: Clauses, most: int | None = None, shown: int = 0) -> Work:
    def work(make: Callable[..., Any]) -> int:
        with make(bootstrap_with=clauses) as solver:
            models = solver.enum_models(projection=range(1, shown + 1))
            return sum(1 for _ in itertools.islice(models, most))

    return work


def by_hand(clauses: Clauses, most: int = sys.maxsize, shown: int | None = None) -> Work:
    def work(make: Callable[..., Any]) -> int:
        models = 0
        with make(bootstrap_with=clauses) as solver:
            while models < most and solver.solve():
                solver.add_clause([-literal for literal in solver.get_model()[:shown]])
                models += 1
        return models

    return work


def many(works: Sequence[Work]) -> Work:
    return lambda make: sum(work(make) for work in works)


def adding(clauses: Clauses) -> Work:
    def work(make: Callable[..., Any]) -> int:
        with make() as solver:
            for clause in clauses:
                solver.add_clause(clause)
        return len(clauses)

    return work


def adding_at_mosts(constraints: Clauses) -> Work:
    def work(make: Callable[..., Any]) -> int:
        with make(with_at_most=True) as solver:
            for literals in constraints:
                solver.add_atmost(literals, 2)
        return len(constraints)

    return work


def assuming(clauses: Clauses, questions: Clauses) -> Work:
    def work(make: Callable[..., Any]) -> int:
        with make(bootstrap_with=clauses) as solver:
            for assumptions in questions:
                solver.get_model() if solver.solve(assumptions) else solver.get_core()
        return len(questions)

    return work


def short_loops(clauses: Clauses, questions: Clauses) -> Work:
    def work(make: Callable[..., Any]) -> int:
        with make(bootstrap_with=clauses) as solver:
            for assumptions in questions:
                list(itertools.islice(solver.enum_models(assumptions), 20))
        return len(questions)

    return work


ORDINARY: dict[str, Callable[[], Work]] = {
    "first 100 of a hard 3-CNF": lambda: listing(random_cnf(200, 820, 2), 100),
    "first 1,000 of a hard 3-CNF": lambda: listing(random_cnf(200, 820, 2), 1000),
    "first of 30 queens": lambda: listing(queens(30), 1),
    "first of 50 queens": lambda: listing(queens(50), 1),
    "first 1,000 of 30 queens": lambda: listing(queens(30), 1000),
    "is this sudoku unique, 10 times": lambda: many([listing(sudoku(), 2)] * 10),
    "all of 10 queens": lambda: listing(queens(10)),
    "all of 10 queens, by hand": lambda: by_hand(queens(10)),
    "all of 11 queens": lambda: listing(queens(11)),
    "all Latin squares of order 4": lambda: listing(latin(4)),
    "first 3,000 colourings": lambda: listing(colouring(30, 45), 3000),
    "3 of 16, projected by hand": lambda: by_hand(cardinality("equals", 16, 3, 1), shown=16),
    "3,000 tiny solvers": lambda: many([listing(random_cnf(5, 9, seed)) for seed in range(3000)]),
    "`add_clause`": lambda: adding(random_cnf(5000, 200_000)),
    "`add_atmost`": lambda: adding_at_mosts(random_cnf(5000, 30_000, width=6)),
    "solving under assumptions": lambda: assuming(colouring(60, 100), random_cnf(180, 5000)),
    "short loops under assumptions": lambda: short_loops(colouring(30, 45), random_cnf(90, 300)),
}
LONG_LISTINGS: dict[str, Callable[[], Work]] = {
    "independent sets of a 5x5 grid": lambda: listing(independent_sets(5)),
    "colourings": lambda: listing(colouring(22, 33)),
    "Latin squares of order 5, first 50,000": lambda: listing(latin(5), 50_000),
    "loose 3-CNF": lambda: listing(random_cnf(30, 76)),
    "5 of 24, totalizer": lambda: listing(cardinality("equals", 24, 5, 6), 50_000),
    "at most 5 of 24, projected": lambda: listing(cardinality("atmost", 24, 5, 1), shown=24),
    "Tseitin": lambda: listing(tseitin(16, 60)),
    "Tseitin, projected": lambda: listing(tseitin(16, 60), shown=16),
}
LONG_LOOPS_BY_HAND: dict[str, Callable[[], Work]] = {
    "independent sets, by hand": lambda: by_hand(independent_sets(5)),
    "colourings, by hand": lambda: by_hand(colouring(22, 33)),
    "loose 3-CNF, by hand": lambda: by_hand(random_cnf(30, 76)),
    "Tseitin, by hand": lambda: by_hand(tseitin(16, 60)),
}
IMPORT = "the import"
# MiniSat and Glucose have relatives for cardinality constraints.
_WITH_AT_MOST = {"Minisat22": "Minicard", "Glucose4": "Gluecard4"}


def _run(module: str, solver: str, use: str) -> tuple[float, int]:
    start = perf_counter()
    solvers = importlib.import_module(module)
    if use == IMPORT:
        return perf_counter() - start, 1

    def make(with_at_most: bool = False, **arguments: Any) -> Any:
        if not with_at_most:
            return getattr(solvers, solver)(**arguments)
        if solver in _WITH_AT_MOST:
            return getattr(solvers, _WITH_AT_MOST[solver])()
        made = getattr(solvers, solver)()
        made.activate_atmost()
        return made

    work = (ORDINARY | LONG_LISTINGS | LONG_LOOPS_BY_HAND)[use]()
    start = perf_counter()
    amount = work(make)
    return perf_counter() - start, amount


if __name__ == "__main__":
    print(*_run(*sys.argv[1:]))
