"""Counts against d4 and Ganak, and samples against d4 with ddnnife."""

import math
import random
import warnings
from collections.abc import Callable
from pathlib import Path

import allsat2
from allsat2 import graphs
from benchmarks.measure import Bench, Run, Table, once_if_slow, peer_figures, short_name

_OUR_CAP = 60
_LEAST_PEER_SECONDS = 0.3
_HEADINGS = "instance", "allsat2, s", "MB", "faster peer", "its time, s", "times faster"


def count(bench: Bench) -> Table:
    """Counts of 2-CNF, without reading the file: every instance of `table2`, `structured` and
    `graphs` on which the faster peer takes over 0.3 s, or beats us. Peers' runs of over a second,
    and ours of over ten, are made once.
    """
    table = Table(*_HEADINGS)
    for name in bench.instances("table2", "structured", "graphs"):
        ours, peer_name, peer = _race(bench, _as_cnf(bench, name))
        _check_count(name, ours, bench.expected[name]["count"])
        if peer.seconds > _LEAST_PEER_SECONDS or peer.seconds < ours.seconds:
            table.add(
                short_name(name), ours.seconds, ours.megabytes, peer_name, *peer_figures(ours, peer)
            )
    return table


def count_large(bench: Bench) -> Table:
    """A random 2-CNF near the threshold, and two large thin graphs. Here a peer is killed after a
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
        table.add(path.stem, ours.seconds, ours.megabytes, peer_name, *peer_figures(ours, peer))
    return table


def count_middling(bench: Bench) -> Table:
    """The independent sets of graphs of middling width and of a dense one, and the ideals of a deep
    poset.
    """
    table = Table(*_HEADINGS)
    cases = {
        short_name(name): (graph_formula(bench.field / name, answer["graph"]), answer.get("count"))
        for name, answer in bench.expected_in_field.items()
        if "graph" in answer
    }
    cases["ideals of a 30x30 grid"] = _grid_ideals(30), math.comb(60, 30)
    for name, (formula, expected) in cases.items():
        path = bench.scratch / "middling.cnf"
        path.write_text(formula.to_dimacs())
        ours, peer_name, peer = _race(bench, path)
        if expected is not None:
            _check_count(name, ours, expected)
        table.add(name, ours.seconds, ours.megabytes, peer_name, *peer_figures(ours, peer))
    return table


def count_field(bench: Bench) -> Table:
    """Each general file of `field` with a known count, without reading it, by the portfolio on one
    core, with the start of its children. The peers get the file's projection. The samples' time is
    for compiling and drawing lists of literals. Peers' runs of over a second, and ours of over ten,
    are made once.
    """
    table = Table("instance", "family", "1,000 samples, s", "count, s", *_HEADINGS[3:])
    for name, answer in bench.expected_in_field.items():
        if "graph" in answer or "count" not in answer:
            continue
        ours, peer_name, peer = _race(bench, bench.field / name)
        (samples,) = bench.medians(_ours(bench, "our_samples", bench.field / name, 1000))
        for run in (ours, samples):
            _check_count(name, run, answer["count"])
        about = short_name(name), name.partition("/")[0]
        table.add(*about, samples.seconds, ours.seconds, peer_name, *peer_figures(ours, peer))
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
    over ten, are made once.
    """
    return _sampling(bench, "table2", 10_000)


def sample_features(bench: Bench) -> Table:
    """Compiling, counting, and 1,000 samples as lists of literals. Peers' runs of over a second,
    and ours of over ten, are made once.
    """
    return _sampling(bench, "features", 1000)


def _race(bench: Bench, path: Path, cap: float = 0) -> tuple[Run, str, Run]:
    """Ganak is killed when it has taken as long as d4, for then it is not the faster."""
    cap = cap or bench.peer_cap
    ours, d4 = bench.medians(
        _ours(bench, "our_count", path), once_if_slow(bench.call("d4_count", path, cap=cap))
    )
    (ganak,) = bench.medians(once_if_slow(bench.call("ganak_count", path, cap=d4.seconds)))
    if ganak.value is not None:
        return ours, "Ganak", ganak
    return ours, "d4" if d4.value else "neither finished", d4


def _sampling(bench: Bench, folder: str, size: int) -> Table:
    table = Table("instance", "allsat2, s", "MB", "d4 and ddnnife, s", "times faster")
    for name in bench.instances(folder):
        path = bench.corpus / name
        peer_run = once_if_slow(bench.call("ddnnife_samples", path, size, cap=bench.peer_cap))
        ours, peer = bench.medians(_ours(bench, "our_samples", path, size), peer_run)
        _check_count(name, ours, bench.expected[name]["count"])
        table.add(short_name(name), ours.seconds, ours.megabytes, *peer_figures(ours, peer))
    return table


def _ours(bench: Bench, worker: str, *arguments: Path | int) -> Callable[[], Run]:
    return once_if_slow(bench.call(worker, *arguments, cap=_OUR_CAP), seconds=10)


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


def _check_count(name: str, run: Run, expected: str | int) -> None:
    if run.value != hex(int(expected)):
        raise RuntimeError(f"wrong or no count on {name}")


BENCHMARKS = [count_field, sample_features, count, count_large, count_middling, count_tiny, sample]
