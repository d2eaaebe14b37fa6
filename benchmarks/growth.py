"""How time and memory grow with the formula, for the questions beside listing and counting."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from allsat2 import Formula
from benchmarks.measure import ALLSAT2, Bench, Table

_SIZES = 50_000, 500_000
_SHAPES: dict[str, Callable[[int], Iterable[list[int]]]] = {
    "free variables": lambda n: [[1, 2]],
    "star": lambda n: ([1, v] for v in range(2, n + 1)),
    "path": lambda n: ([-v, -v - 1] for v in range(1, n)),
    "disjoint clauses": lambda n: ([v, v + 1] for v in range(1, n, 2)),
}
_BACKBONE = "import sys, allsat2; allsat2.compile(sys.argv[1]).backbone()"
_COMMANDS: dict[str, Callable[[Path, int], list[str | Path]]] = {
    "`marginals`": lambda path, n: [ALLSAT2, "marginals", path],
    "`backbone()`": lambda path, n: [sys.executable, "-c", _BACKBONE, path],
    "`explain`": lambda path, n: [ALLSAT2, "explain", path],
    "`count --project`": lambda path, n: [ALLSAT2, "count", path, f"--project=1-{n}"],
}


def growth(bench: Bench) -> Table:
    """Whole processes. The ratios are to a formula of the same shape and a tenth of the size."""
    table = Table("work", "formula", "500,000 variables, s", "MB", "time ratio", "memory ratio")
    paths = {}
    for shape, clauses in _SHAPES.items():
        for n in _SIZES:
            paths[shape, n] = bench.scratch / f"{shape} {n}.cnf"
            paths[shape, n].write_text(Formula(clauses(n), n).to_dimacs())
    for work, command in _COMMANDS.items():
        for shape in _SHAPES:
            runs = (bench.process(*command(paths[shape, n], n)) for n in _SIZES)
            small, large = bench.medians(*runs)
            ratios = large.seconds / small.seconds, large.megabytes / small.megabytes
            table.add(work, shape, large.seconds, large.megabytes, *ratios)
    return table


def conformance(bench: Bench) -> Table:
    """`allsat2 conformance`, on all built-in backends."""
    table = Table("cases at once", "s")
    runs = bench.medians(*(bench.process(ALLSAT2, "conformance", f"-j{jobs}") for jobs in (1, 2)))
    for jobs, run in enumerate(runs, 1):
        table.add(jobs, run.seconds)
    return table


BENCHMARKS = [growth, conformance]
