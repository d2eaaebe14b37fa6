"""Listing rows: speed, compression, the first row, and start-up."""

import random
import sys
from pathlib import Path

from benchmarks.measure import ALLSAT2, Bench, Run, Table, short_name

PYSAT_SOLVERS = ["minisat22", "glucose4", "cadical195"]
_PYSAT_SECONDS = 2
_EXAMPLES = Path(__file__).parent.parent / "examples"


def solve_process(bench: Bench) -> Table:
    table = Table("instance", "`allsat2 solve`, s", "MB", "d4 `compile()`, s", "times faster")
    path = bench.corpus / "table2/200_1_10_40000.cnf"
    ours, peer = bench.medians(
        bench.process(ALLSAT2, "solve", path), bench.call("d4_compile", path)
    )
    table.add(path.stem, ours.seconds, ours.megabytes, peer.seconds, peer.seconds / ours.seconds)
    return table


def compression(bench: Bench) -> Table:
    table = Table("instance", "models", "rows", "fewest peer rows", "ratio")
    ratios = []
    for name in bench.instances("table2"):
        if peer := bench.expected[name].get("fewest_peer_rows"):
            rows, count = _checked(bench, name, bench.call("our_rows", bench.corpus / name)())
            ratios.append(rows / peer)
            table.add(short_name(name), count, rows, peer, ratios[-1])
    table.add_geometric_mean(ratios)
    return table


def general_cnf(bench: Bench) -> Table:
    table = Table("instance", "rows", "s", "models/s", "PySAT, models/s", "times faster")
    for name in bench.instances("random"):
        path = bench.corpus / name
        ours, *peers = bench.medians(
            bench.call("our_rows", path),
            *(bench.call("pysat_models", path, peer, _PYSAT_SECONDS) for peer in PYSAT_SOLVERS),
        )
        rows, count = _checked(bench, name, ours)
        rate = count / ours.seconds
        peer_rate = max(peer.value / peer.seconds for peer in peers)
        table.add(short_name(name), rows, ours.seconds, rate, peer_rate, rate / peer_rate)
    return table


def first_row(bench: Bench) -> Table:
    table = Table("instance", "first row, s", "MB", "PySAT, s", "times faster")
    small = bench.corpus / "2cnf/stanford_39_100000.cnf"
    large = write_random_2cnf(bench.scratch / "random_1000000.cnf", 1_000_000)
    runs = []
    for path in (small, large):
        ours, peer = bench.medians(
            bench.call("our_first_row", path), bench.call("pysat_first_model", path)
        )
        runs.append(ours)
        table.add(
            path.stem, ours.seconds, ours.megabytes, peer.seconds, peer.seconds / ours.seconds
        )
    table.add(
        "growth", runs[1].seconds / runs[0].seconds, runs[1].megabytes / runs[0].megabytes, "", ""
    )
    return table


def start_up(bench: Bench) -> Table:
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


BENCHMARKS = [solve_process, compression, general_cnf, first_row, start_up]
