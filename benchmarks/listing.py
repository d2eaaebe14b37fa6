"""Listing rows: speed, compression, the first row, and start-up."""

import random
import sys
from pathlib import Path

import allsat2
from benchmarks.measure import (
    ALLSAT2,
    Bench,
    Run,
    Table,
    once_if_slow,
    peer_figures,
    short_name,
    time_of,
)

PYSAT_SOLVERS = ["minisat22", "glucose4", "cadical195"]
PYSAT_SECONDS = 1
# Models, rows and seconds of A-I-I in Mathematica, from the paper's Table 2.
_TABLE_2 = {
    (15, 4, 2, 20): (7_774_472, 53_264, 4.7),
    (15, 4, 2, 1000): (469, 142, 0.05),
    (30, 6, 8, 7000): (8150, 2566, 3.4),
    (40, 1, 10, 15): (853e9, 7_917_456, 1268),
    (40, 1, 10, 20): (475e9, 640_586, 105),
    (40, 1, 10, 100): (8e9, 108_136, 20),
    (40, 1, 10, 600): (554_784, 46_760, 11),
    (40, 1, 10, 2000): (1138, 546, 0.2),
    (42, 1, 10, 700): (841_973, 61_621, 19),
    (44, 1, 10, 800): (785_469, 111_289, 29),
    (48, 1, 10, 1100): (1_558_461, 215_680, 61),
    (200, 1, 10, 40000): (6_563_864, 2_421_566, 18_708),
    (200, 1, 10, 46000): (1_151_586, 515_895, 2689),
    (200, 1, 10, 50000): (456_495, 221_599, 1729),
    (3, 27, 1, 0): (234e9, 1_151_622, 207),
}
_EXAMPLES = Path(__file__).parent.parent / "examples"


def solve_process(bench: Bench) -> Table:
    """Every file of `table2`: our whole process, writing all its JSON Lines to the null device,
    against d4's compiling alone. Runs of over three seconds are made once.
    """
    table = Table("instance", "`allsat2 solve`, s", "MB", "d4 `compile()`, s", "times faster")
    cap = bench.peer_cap
    for path, _ in bench.formulas("corpus", "table2/"):
        ours, peer = bench.medians(
            once_if_slow(bench.capped(cap, ALLSAT2, "solve", path, f"--timeout={cap}"), 3),
            once_if_slow(bench.call("d4_compile", path, cap=cap), 3),
        )
        table.add(path.stem, time_of(ours), ours.megabytes, *peer_figures(ours, peer))
    return table


def compression(bench: Bench) -> Table:
    """The peer's figure is the fewest disjoint cubes that any of d4, TabularAllSAT, CUDD, Dualiza
    and HALL gave. It is recorded with the corpus, not measured here.
    """
    table = Table(
        "instance",
        "models",
        "fewest peer rows",
        "rows",
        "plain against the peer",
        "with wildcards",
        "wildcards against the peer",
        "time against plain",
    )
    for name in bench.instances("table2"):
        if peer := bench.expected[name].get("fewest_peer_rows"):
            plain, wild = bench.medians(
                *(
                    bench.call("our_rows", bench.corpus / name, kind)
                    for kind in ("plain", "wildcards")
                )
            )
            (rows, count), (fewer, _) = (_checked(bench, name, run) for run in (plain, wild))
            sizes = count, peer, rows, rows / peer, fewer, fewer / peer
            table.add(short_name(name), *sizes, wild.seconds / plain.seconds)
    return table


def papers_table(bench: Bench) -> Table:
    """The paper's instances were random and are not published. Ours come from `allsat2 generate`
    with seed 1, so only the magnitudes compare. The paper's times are those of Mathematica on a
    laptop.
    """
    table = Table(
        "br, he, lc, m",
        *(f"{who}: {what}" for who in ("paper", "ours") for what in ("models", "rows", "s")),
    )
    for sizes, (models, rows, seconds) in _TABLE_2.items():
        path = bench.scratch / "recipe.cnf"
        path.write_text(allsat2.generate(*sizes, seed=1).to_dimacs())
        (ours,) = bench.medians(bench.call("our_rows", path))
        table.add(
            ", ".join(map(str, sizes)),
            models,
            rows,
            seconds,
            int(ours.value[1]),
            ours.value[0],
            ours.seconds,
        )
    return table


def general_cnf(bench: Bench) -> Table:
    """We read the file and write all rows; their models are counted, not expanded. PySAT's rate is
    that of `enum_models` in its first second, before it slows down, on the fastest of MiniSat,
    Glucose and CaDiCaL.
    """
    table = Table("instance", "rows", "s", "models/s", "PySAT, models/s", "times faster")
    for name in bench.instances("random"):
        path = bench.corpus / name
        ours, *peers = bench.medians(
            bench.call("our_rows", path),
            *(bench.call("pysat_models", path, peer, PYSAT_SECONDS) for peer in PYSAT_SOLVERS),
        )
        rows, count = _checked(bench, name, ours)
        rate = count / ours.seconds
        peer_rate = max(peer.value / peer.seconds for peer in peers)
        table.add(short_name(name), rows, ours.seconds, rate, peer_rate, rate / peer_rate)
    return table


def first_row(bench: Bench) -> Table:
    """From the file's name to the first row, against PySAT reading the file and finding one model.
    Imports are not timed.
    """
    table = Table("instance", "first row, s", "MB", "PySAT, s", "times faster")
    large = write_random_2cnf(bench.scratch / "random_1000000.cnf", 1_000_000)
    for path in (*bench.corpus.glob("2cnf/stanford_39_100000.cnf"), large):
        ours, peer = bench.medians(
            bench.call("our_first_row", path), bench.call("pysat_first_model", path)
        )
        table.add(
            path.stem, ours.seconds, ours.megabytes, peer.seconds, peer.seconds / ours.seconds
        )
    return table


def start_up(bench: Bench) -> Table:
    """Whole processes, against one that imports PySAT's solvers, pluggy and click; medians of 31
    runs.
    """
    table = Table("file", "`allsat2 solve`, s", "the imports, s", "ratio")
    imports = bench.process(sys.executable, "-c", "import pysat.solvers, pluggy, click")
    for name, kind in (("ideals.cnf", "2-CNF"), ("bicycle.cnf", "general CNF")):
        solve = bench.process(ALLSAT2, "solve", _EXAMPLES / name)
        ours, peer = bench.medians(solve, imports, repeats=31)
        table.add(f"{name} ({kind})", ours.seconds, peer.seconds, ours.seconds / peer.seconds)
    return table


def write_random_2cnf(path: Path, size: int) -> Path:
    """As many clauses as variables, all true in a hidden model."""
    rng = random.Random(size)
    signs = rng.randbytes(size + 1)
    with path.open("w") as file:
        file.write(f"p cnf {size} {size}\n")
        for _ in range(size):
            true, other = rng.sample(range(1, size + 1), 2)
            file.write(f"{true * (1 - (signs[true] & 2))} {other * rng.choice((1, -1))} 0\n")
    return path


def _checked(bench: Bench, name: str, run: Run) -> tuple[int, int]:
    rows, count = run.value
    if count != bench.expected[name]["count"]:
        raise RuntimeError(f"wrong count on {name}: {count}")
    return rows, int(count)


BENCHMARKS = [solve_process, compression, papers_table, general_cnf, first_row, start_up]
