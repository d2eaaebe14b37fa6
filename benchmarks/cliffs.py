"""Questions on which a specialist is quick: few hard models, a huge file, a sparse graph."""

import random
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import allsat2
import allsat2.graphs
from benchmarks import uses
from benchmarks.general import clasp_command
from benchmarks.instances import hard_kinds
from benchmarks.measure import (
    ALLSAT2,
    NEITHER,
    Bench,
    Table,
    once_if_slow,
    peer_figures,
    short_name,
    time_of,
)

_CAP = 10  # seconds


def hard(bench: Bench) -> Table:
    """All rows of every file of `hard/list` and of SATLIB in `field`, from the file's name on, with
    the imports done, written to the null device. clasp is a whole process on the unpacked file, and
    prints no model. PySAT's loop of blocking clauses on MiniSat starts from the parsed clauses, and
    is stopped once clasp would be done. All stop after 10 s, and run once if they take over 3 s.
    """
    files = [*bench.formulas("hard", "list/"), *bench.formulas("field", "satlib/")]
    return _listing(bench, ((short_name(path), path, known) for path, known in files))


def hard_unseen(bench: Bench) -> Table:
    """Generated formulas with few models, by the method of `hard`."""
    path = bench.scratch / "unseen.cnf"

    def written() -> Iterable[tuple[str, Path, dict[str, Any]]]:
        for name, formula in hard_kinds.with_few_models():
            path.write_text(formula.to_dimacs())
            yield name, path, {}

    return _listing(bench, written())


def _listing(bench: Bench, files: Iterable[tuple[str, Path, dict[str, Any]]]) -> Table:
    table = Table("instance", "rows", "s", "faster peer", "its time, s", "times faster")
    if table.lacks_clasp():
        return table
    for name, path, known in files:
        ours, clasp = bench.medians(
            once_if_slow(bench.call("our_hard_rows", path, cap=_CAP), 3),
            once_if_slow(bench.capped(_CAP, *clasp_command(path, bench.scratch)), 3),
        )
        (loop,) = bench.medians(once_if_slow(bench.call("pysat_loop", path, cap=clasp.seconds), 3))
        rows, count = ours.value or ("", None)
        if count and {known.get("count", count), loop.value or count} != {count}:
            raise RuntimeError(f"wrong count on {name}: {count}")
        who, peer = ("PySAT", loop) if loop.value else ("clasp" if clasp.value else NEITHER, clasp)
        table.add(name, rows, time_of(ours), who, *peer_figures(ours, peer))
    return table


def large_tasks(bench: Bench) -> Table:
    """Whole processes. We write to the null device, and clasp prints no model."""
    table = Table("task", "s", "clasp, s", "times faster")
    if table.lacks_clasp():
        return table
    squares = allsat2.Formula(uses.latin(6) + [[7 * column + 1] for column in range(6)])
    first = ["-n", "1", "--format=models"], "1"
    tasks = {
        "all Latin squares of order 6 with the first row given": (squares, [], "0"),
        "the first model of a million clauses, a tenth of them units": (
            hard_kinds.with_many_units(300_000, 100_000, 1_000_000),
            *first,
        ),
        "the first model of two million clauses, a quarter of them units": (
            hard_kinds.with_many_units(900_000, 500_000, 2_000_000),
            *first,
        ),
    }
    path = bench.scratch / "large.cnf"
    for task, (formula, flags, models) in tasks.items():
        path.write_text(formula.to_dimacs())
        ours, clasp = bench.medians(
            bench.process(ALLSAT2, "solve", path, *flags),
            bench.capped(600, "clasp", "-q", "-n", models, path),
            repeats=5,
        )
        table.add(task, ours.seconds, clasp.seconds, clasp.seconds / ours.seconds)
    return table


def sparse_cliques(bench: Bench) -> Table:
    """The maximal cliques as Python objects, from the file's name on. igraph reads a plain list of
    edges. The generated graph grows by preferential attachment.
    """
    table = Table("graph", "cliques", "s", "igraph, s", "times faster")
    graphs = {"300,000 edges": _grown_graph(60_000, 5)}
    for given in bench.hard.glob("small/sparse9000.col.xz"):
        pairs = allsat2.graphs.independent_sets(given).formula
        graphs["sparse9000"] = [(-one, -other) for one, other in pairs]
    plain, dimacs = bench.scratch / "edges.txt", bench.scratch / "edges.col"
    for name, edges in graphs.items():
        lines = [f"{one} {other}\n" for one, other in edges]
        plain.write_text("".join(lines))
        dimacs.write_text("e ".join([f"p edge {max(map(max, edges))} {len(edges)}\n", *lines]))
        for form, path in (("DIMACS", dimacs), ("a list of edges", plain)):
            ours, peer = bench.medians(
                bench.call("our_sparse_cliques", path),
                bench.call("igraph_sparse_cliques", plain),
                repeats=5,
            )
            if ours.value != peer.value:
                raise RuntimeError(f"wrong cliques on {name}")
            table.add(f"{name}, as {form}", ours.value, ours.seconds, *peer_figures(ours, peer))
    return table


def _grown_graph(vertices: int, degree: int) -> list[tuple[int, int]]:
    rng, ends, edges = random.Random(1), [1], []
    for vertex in range(2, vertices + 1):
        for other in sorted(set(rng.choices(ends, k=degree))):
            edges.append((other, vertex))
            ends += other, vertex
    return edges


BENCHMARKS = [hard, hard_unseen, large_tasks, sparse_cliques]
