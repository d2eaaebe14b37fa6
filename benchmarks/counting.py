"""Counts against d4 and Ganak, and samples against d4 with ddnnife."""

import math
import random
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import allsat2
from allsat2 import graphs
from allsat2.plugin import from_decimal
from benchmarks.instances.hard_kinds import hard_to_count
from benchmarks.measure import (
    NEITHER,
    Bench,
    Run,
    Table,
    once_if_slow,
    peer_figures,
    short_name,
    time_of,
)
from benchmarks.workers import read_with_weights

_TOLERANCE_OF_A_LOGARITHM = 1e-5
_OUR_SLOW_SECONDS = 3
_HEADINGS = "instance", "allsat2, s", "MB", "faster peer", "its time, s", "times faster"


def count(bench: Bench) -> Table:
    """Counts of 2-CNF, without reading the file: every instance of `table2`, `structured` and
    `graphs`. Peers' runs of over a second, and ours of over three, are made once.
    """
    table = Table(*_HEADINGS)
    for name in bench.instances("table2", "structured", "graphs"):
        ours, peer_name, peer = _race(bench, _as_cnf(bench, name))
        _check_count(name, ours, bench.expected[name])
        speed = time_of(ours), ours.megabytes, peer_name, *peer_figures(ours, peer)
        table.add(short_name(name), *speed)
    return table


def count_large(bench: Bench) -> Table:
    """A random 2-CNF near the threshold, and two large thin graphs. Here a run is killed after a
    third of the usual time.
    """
    table = Table(*_HEADINGS)
    rng = random.Random(1)
    vertices = range(2, 100_001)
    paths = list(bench.corpus.glob("2cnf/stanford_23_1000.cnf"))
    for name, parents in (
        ("path", [v - 1 for v in vertices]),
        ("tree", [rng.randrange(1, v) for v in vertices]),
    ):
        paths.append(bench.scratch / f"{name}_100000.cnf")
        clauses = [[-v, -parent] for v, parent in zip(vertices, parents, strict=True)]
        paths[-1].write_text(allsat2.Formula(clauses).to_dimacs())
    for path in paths:
        ours, peer_name, peer = _race(bench, path, bench.peer_cap / 3)
        table.add(path.stem, time_of(ours), ours.megabytes, peer_name, *peer_figures(ours, peer))
    return table


def count_middling(bench: Bench) -> Table:
    """The independent sets of graphs of middling width and of a dense one, and the ideals of a deep
    poset.
    """
    table = Table(*_HEADINGS)
    cases = {
        short_name(name): (graph_formula(bench.field / name, answer["graph"]), answer)
        for name, answer in bench.expected_in_field.items()
        if "graph" in answer
    }
    cases["ideals of a 30x30 grid"] = _grid_ideals(30), {"count": math.comb(60, 30)}
    for name, (formula, known) in cases.items():
        path = bench.scratch / "middling.cnf"
        path.write_text(formula.to_dimacs())
        ours, peer_name, peer = _race(bench, path)
        _check_count(name, ours, known)
        table.add(name, time_of(ours), ours.megabytes, peer_name, *peer_figures(ours, peer))
    return table


def count_field(bench: Bench) -> Table:
    """Every CNF of `field`, without reading it, by the portfolio on one core, with the start of its
    children. The peers get the file's projection. Peers' runs of over a second, and ours of over
    three, are made once.
    """
    return _counting(bench, bench.formulas("field"))


def count_hard(bench: Bench) -> Table:
    """Every file of `hard/count`, by the method of `count-field`. A file with weights is counted
    with them, and its peer is Ganak, in floating point.
    """
    return _counting(bench, bench.formulas("hard", "count/"))


def count_unseen(bench: Bench) -> Table:
    """Generated formulas that are hard to count, by the method of `count-field`."""
    table = Table("instance", "count, s", *_HEADINGS[3:])
    path = bench.scratch / "unseen.cnf"
    for name, formula in hard_to_count():
        path.write_text(formula.to_dimacs())
        ours, peer_name, peer = _race(bench, path)
        table.add(name, time_of(ours), peer_name, *peer_figures(ours, peer))
    return table


def _counting(bench: Bench, formulas: Iterable[tuple[Path, dict[str, Any]]]) -> Table:
    table = Table("instance", "family", "count, s", *_HEADINGS[3:])
    for path, known in formulas:
        ours, peer_name, peer = _race(bench, path)
        _check_count(path.name, ours, known)
        about = short_name(path), path.parent.name
        table.add(*about, time_of(ours), peer_name, *peer_figures(ours, peer))
    return table


def count_tiny(bench: Bench) -> Table:
    """The mean of 2,000 random 3-CNFs in one process, against making a PySAT solver and listing the
    models.
    """
    table = Table("formulas", "models", "allsat2, µs", "PySAT, µs", "times faster")
    for shape in ((3, 1), (5, 5), (10, 16), (10, 35), (20, 85)):
        rivals = (bench.call("tiny_counts", who, *shape) for who in ("allsat2", "pysat"))
        ours, peer = bench.medians(*rivals, repeats=7)
        times = ours.seconds * 1e6, peer.seconds * 1e6
        about = "{}-variable, {}-clause".format(*shape)
        table.add(about, ours.value, *times, peer.seconds / ours.seconds)
    return table


def sample(bench: Bench) -> Table:
    """Compiling, and 10,000 samples as lists of literals. Peers' runs of over a second, and ours of
    over three, are made once.
    """
    return _sampling(bench, bench.formulas("corpus", "table2/"), 10_000)


def sample_features(bench: Bench) -> Table:
    """Every feature model of `corpus` and `field`: compiling, counting, and 1,000 samples as lists
    of literals. Peers' runs of over a second, and ours of over three, are made once.
    """
    models = [*bench.formulas("corpus", "features/"), *bench.formulas("field", "features/")]
    return _sampling(bench, models, 1000)


def _race(bench: Bench, path: Path, cap: float = 0) -> tuple[Run, str, Run]:
    """Ganak is killed when it has taken as long as d4, for then it is not the faster."""
    cap = cap or bench.peer_cap
    own = once_if_slow(bench.call("our_count", path, cap=cap), _OUR_SLOW_SECONDS)
    if read_with_weights(path)[1]:
        ours, ganak = bench.medians(own, once_if_slow(bench.call("ganak_count", path, cap=cap)))
        return ours, "Ganak", ganak
    ours, d4 = bench.medians(own, once_if_slow(bench.call("d4_count", path, cap=cap)))
    (ganak,) = bench.medians(once_if_slow(bench.call("ganak_count", path, cap=d4.seconds)))
    if ganak.value is not None:
        return ours, "Ganak", ganak
    return ours, "d4" if d4.value else NEITHER, d4


def _sampling(bench: Bench, formulas: Iterable[tuple[Path, dict[str, Any]]], size: int) -> Table:
    table = Table("instance", "allsat2, s", "MB", "d4 and ddnnife, s", "times faster")
    cap = bench.peer_cap
    for path, known in formulas:
        ours, peer = bench.medians(
            once_if_slow(bench.call("our_samples", path, size, cap=cap), _OUR_SLOW_SECONDS),
            once_if_slow(bench.call("ddnnife_samples", path, size, cap=cap)),
        )
        _check_count(path.name, ours, known)
        table.add(short_name(path), time_of(ours), ours.megabytes, *peer_figures(ours, peer))
    return table


def _as_cnf(bench: Bench, name: str) -> Path:
    kind = bench.expected[name].get("graph")
    if kind is None:
        return bench.corpus / name
    path = bench.scratch / "graph.cnf"
    path.write_text(graph_formula(bench.corpus / name, kind).to_dimacs())
    return path


def graph_formula(path: Path, kind: str) -> allsat2.Formula:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        family = getattr(graphs, kind.replace("-", "_"))(path)
    return allsat2.Formula(sorted({tuple(sorted(c)) for c in family.formula}), len(family.labels))


def _grid_ideals(side: int) -> allsat2.Formula:
    cells = range(1, side * side + 1)
    across = [[-v, v - 1] for v in cells if v % side != 1]
    return allsat2.Formula(across + [[-v, v - side] for v in cells[side:]])


def _check_count(name: str, run: Run, known: dict[str, Any]) -> None:
    """A run's value is a numerator and a denominator, in hexadecimal."""
    if run.value is None:
        return
    above, below = (int(digits, 16) for digits in run.value)
    if "count" in known:
        is_right = (above, below) == (from_decimal(str(known["count"])), 1)
    else:
        log10 = math.log10(above) - math.log10(below) if above else -math.inf
        is_right = math.isclose(log10, known.get("log10", log10), abs_tol=_TOLERANCE_OF_A_LOGARITHM)
    if not is_right:
        raise RuntimeError(f"wrong count on {name}")


BENCHMARKS = [count_field, count_hard, sample_features, count, count_large, count_middling]
BENCHMARKS += [count_unseen, count_tiny, sample]
