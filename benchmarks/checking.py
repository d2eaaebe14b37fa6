"""`allsat2 verify` against the `allsat2 solve` that wrote the rows, and against itself."""

import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from allsat2 import Formula
from benchmarks.measure import ALLSAT2, Bench, Run, Table, short_name

_INSTANCES = [
    ("corpus/table2/40_1_10_15.cnf", []),
    ("corpus/table2/40_1_10_15.cnf", ["--wildcards"]),
    ("corpus/table2/40_1_10_15.cnf", ["--format=cubes"]),
    ("corpus/table2/200_1_10_50000.cnf", []),
    ("corpus/table2/200_1_10_50000.cnf", ["--format=models"]),
    ("corpus/table2/200_1_10_50000.cnf", ["--project=1-300"]),
    ("field/features/fiasco.cnf", []),
    ("field/satlib/flat75-1.cnf", []),
    ("field/puzzles/latin5.cnf", []),
    ("field/puzzles/queens12.cnf", []),
    ("field/puzzles/langford11.cnf", []),
    ("field/puzzles/atmost8of20-tot.cnf", []),
    ("field/circuits/c1908_p060_1.cnf", []),
    ("field/programs/blasted_case_1_b12_2.cnf", []),
    ("field/programs/LoginService2.sk_23_36.cnf.gz", []),
]


def verify(bench: Bench) -> Table:
    """Whole processes. The ratio is that of the slower `verify`, on the rows as written or
    shuffled, to `solve`.
    """
    table = Table("instance", "rows", "`solve`, s", "`verify`, s", "shuffled, s", "MB", "ratio")
    written, shuffled = bench.scratch / "rows", bench.scratch / "shuffled"
    for name, options in _INSTANCES:
        folder, _, rest = name.partition("/")
        path = (bench.corpus if folder == "corpus" else bench.field) / rest
        if not path.exists():
            continue
        solve = bench.process(ALLSAT2, "solve", path, *options, "-o", written)
        solve()
        rows = _shuffle(written, shuffled)
        checks = (bench.process(ALLSAT2, "verify", path, file) for file in (written, shuffled))
        writing, in_order, mixed = bench.medians(solve, *checks)
        table.add(
            " ".join([short_name(name), *options]),
            rows,
            writing.seconds,
            in_order.seconds,
            mixed.seconds,
            mixed.megabytes,
            max(in_order.seconds, mixed.seconds) / writing.seconds,
        )
    return table


def _shuffle(source: Path, target: Path) -> int:
    """Returns the number of rows."""
    lines = source.read_bytes().splitlines(keepends=True)
    body = slice(1, -1) if lines[0].startswith(b"{") else slice(None)
    rows = lines[body]
    random.Random(0).shuffle(rows)
    lines[body] = rows
    target.write_bytes(b"".join(lines))
    return len(rows)


def _chain(size: int) -> Formula:
    return Formula([-v, v - 1] for v in range(2, size + 1))


def _star(sign: int) -> Callable[[int], Formula]:
    return lambda size: Formula([-1, sign * v] for v in range(2, size + 1))


def _pairs(size: int) -> Formula:
    return Formula([v, v + 1] for v in range(1, size, 2))


def _hidden_chain(size: int) -> Formula:
    return Formula(_chain(size), projection=range(1, size + 1, size // 10))


def _hidden_centre(size: int) -> Formula:
    """Half the leaves imply the centre. It implies the others, which are shown."""
    leaves = range(2, size + 1)
    return Formula(([-v, 1] if v % 2 else [-1, v] for v in leaves), projection=[3, *leaves[::2]])


def _hidden_links(size: int) -> Formula:
    """A star whose centre reaches each leaf by a hidden variable."""
    leaves = range(3, size + 1, 2)
    links = (clause for v in leaves for clause in ([-1, v - 1], [-(v - 1), v]))
    return Formula(links, projection=[1, *leaves])


class _Family(NamedTuple):
    name: str
    make: Callable[[int], Formula]
    size: int
    options: tuple[str, ...] = ()


_WILD = ("--wildcards",)
_FAMILIES = [
    _Family("chain", _chain, 1000),
    _Family("chain", _chain, 1000, _WILD),
    _Family("star of implications", _star(1), 30_000),
    _Family("star of implications", _star(1), 30_000, _WILD),
    _Family("star of conflicts", _star(-1), 30_000),
    _Family("star of conflicts", _star(-1), 30_000, _WILD),
    _Family("long clause", lambda size: Formula([range(1, size + 1)]), 1000),
    _Family("free variables", lambda size: Formula([[1, 2]], size), 100_000),
    _Family("disjoint clauses", _pairs, 30_000, _WILD),
    _Family("chain, 10 shown", _hidden_chain, 30_000),
    _Family("chain, half shown", lambda n: Formula(_chain(n), projection=range(1, n, 2)), 1000),
    _Family("star, centre hidden", _hidden_centre, 30_000),
    _Family("star, half shown", _hidden_links, 30_000),
    _Family("star, half shown", _hidden_links, 30_000, _WILD),
]


def verify_scaling(bench: Bench) -> Table:
    """`verify` on formulas of two sizes. The last three columns are ratios of the larger to the
    smaller. Where the rows grow faster than the formula, the input is the measure for the time.
    """
    table = Table("family", "variables", "s", "10 times: s", "MB", "input", "time", "memory")
    for family in _FAMILIES:
        (small, small_bytes), (large, large_bytes) = (
            _verify_family(bench, family, size) for size in (family.size, 10 * family.size)
        )
        table.add(
            " ".join([family.name, *family.options]),
            family.size,
            small.seconds,
            large.seconds,
            large.megabytes,
            large_bytes / small_bytes,
            large.seconds / small.seconds,
            large.megabytes / small.megabytes,
        )
    return table


def _verify_family(bench: Bench, family: _Family, size: int) -> tuple[Run, int]:
    """The run, and the bytes that it reads."""
    formula, rows = bench.scratch / "formula.cnf", bench.scratch / "rows"
    formula.write_text(family.make(size).to_dimacs())
    bench.process(ALLSAT2, "solve", formula, *family.options, "-o", rows)()
    (run,) = bench.medians(bench.process(ALLSAT2, "verify", formula, rows))
    return run, formula.stat().st_size + rows.stat().st_size


BENCHMARKS = [verify, verify_scaling]
