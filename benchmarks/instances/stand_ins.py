"""Instances that we can generate, in the layout of the folders `corpus`, `field` and `hard`."""

import itertools
import json
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from allsat2 import Formula, generate
from benchmarks import uses
from benchmarks.workers import timed_ganak

_RECIPES = [(15, 4, 2, 20), (40, 1, 10, 15), (40, 1, 10, 600), (3, 27, 1, 0)]
_RECIPES += [(200, 1, 10, 40_000), (200, 1, 10, 50_000)]


def write_stand_ins(folder: Path) -> None:
    """Ganak gives the known answers, so that ours are still checked."""
    known: dict[str, dict[str, Any]] = {}
    for name, formula in {"corpus": _corpus, "field": _field, "hard": _hard}[folder.name]():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        known[name] = {"count": str(timed_ganak(formula)[1])}
        if path.suffix == ".col":
            edges = "".join(f"e {-first} {-second}\n" for first, second in formula)
            path.write_text(f"p edge {formula.num_vars} {len(formula)}\n{edges}")
            known[name]["graph"] = "independent-sets"
        else:
            path.write_text(formula.to_dimacs())
    (folder / "expected.json").write_text(json.dumps(known))


def _corpus() -> Iterator[tuple[str, Formula]]:
    for sizes in _RECIPES:
        yield f"table2/{'_'.join(map(str, sizes))}.cnf", generate(*sizes, seed=1)
    yield "structured/grid12.cnf", Formula(uses.independent_sets(12))
    yield "random/r3_40_80.cnf", Formula(uses.random_cnf(40, 80), 40)
    yield "random/col3_20_30.cnf", Formula(uses.colouring(20, 30))
    yield "graphs/gnm70_300.col", _random_graph(70, 300)
    yield "graphs/gnm120_3500.col", _random_graph(120, 3500)


def _field() -> Iterator[tuple[str, Formula]]:
    yield "satlib/r3_100_400.cnf", Formula(uses.random_cnf(100, 400), 100)
    yield "circuits/gates24_60.cnf", Formula(uses.tseitin(24, 60), projection=range(1, 25))
    yield "puzzles/queens10.cnf", Formula(uses.queens(10))
    yield "puzzles/latin4.cnf", Formula(uses.latin(4))
    at_most = uses.cardinality("atmost", 24, 5, 1)
    yield "puzzles/atmost5of24.cnf", Formula(at_most, projection=range(1, 25))


def _hard() -> Iterator[tuple[str, Formula]]:
    yield "list/r3_200_830.cnf", Formula(uses.random_cnf(200, 830), 200)
    yield "count/r3_70_140.cnf", Formula(uses.random_cnf(70, 140), 70)


def _random_graph(vertices: int, edges: int) -> Formula:
    pairs = list(itertools.combinations(range(-vertices, 0), 2))
    return Formula(random.Random(1).sample(pairs, edges), vertices)
