"""Single models: through the drop-in against PySAT, and as arrays against clasp."""

import subprocess
import sys

from benchmarks import uses
from benchmarks.listing import PYSAT_SOLVERS
from benchmarks.measure import Bench, Run, Table, once_if_slow, short_name

_MILLION = 1_000_000
_PYSAT_SECONDS = 0.5
_ROUNDS_FOR_SHORT_USES = 9
_SOLVERS = {"MiniSat": "Minisat22", "Glucose": "Glucose4", "CaDiCaL": "Cadical195"}


def drop_in(bench: Bench) -> Table:
    table = Table("instance", "models", "drop-in, models/s", "PySAT, models/s", "times faster")
    for folder in ("table2", "random"):
        ratios = []
        for name in bench.instances(folder):
            path = bench.corpus / name
            peers = [
                bench.call("pysat_models", path, peer, _PYSAT_SECONDS) for peer in PYSAT_SOLVERS
            ]
            ours, *theirs = bench.medians(
                once_if_slow(bench.call("drop_in_models", path, _MILLION)),
                *(once_if_slow(peer, _PYSAT_SECONDS) for peer in peers),
            )
            fastest = max(map(_rate, theirs))
            ratios.append(_rate(ours) / fastest)
            table.add(short_name(name), ours.value, _rate(ours), fastest, ratios[-1])
        table.add_geometric_mean(ratios)
    return table


def drop_in_uses(bench: Bench) -> Table:
    table = Table("use", "models or calls", "PySAT, s", *(f"{name}, ratio" for name in _SOLVERS))
    for use in [uses.IMPORT, *uses.ORDINARY]:
        pairs = [_side_by_side(solver, use, _ROUNDS_FOR_SHORT_USES) for solver in _SOLVERS.values()]
        ratios = [ours.seconds / peer.seconds for ours, peer in pairs]
        table.add(use, pairs[0][1].value, pairs[0][1].seconds, *ratios)
    return table


def drop_in_loops(bench: Bench) -> Table:
    table = Table("use", "models", "PySAT, s", *(f"{name}, times faster" for name in _SOLVERS))
    for group in (uses.LONG_LISTINGS, uses.LONG_LOOPS_BY_HAND):
        all_ratios = []
        for use in group:
            pairs = [_side_by_side(solver, use, bench.repeats) for solver in _SOLVERS.values()]
            ratios = [peer.seconds / ours.seconds for ours, peer in pairs]
            table.add(use, pairs[0][1].value, pairs[0][1].seconds, *ratios)
            all_ratios += ratios
        table.add_geometric_mean(all_ratios)
    return table


def _side_by_side(solver: str, use: str, rounds: int) -> tuple[Run, Run]:
    """The round with the median ratio. A machine's speed changes less within one than between."""

    def run(module: str) -> Run:
        command = [sys.executable, uses.__file__, module, solver, use]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        seconds, amount = done.stdout.split()
        return Run(float(seconds), 0, int(amount))

    run_ours = once_if_slow(lambda: run("allsat2.solvers"))
    run_peer = once_if_slow(lambda: run("pysat.solvers"))
    pairs = [(run_ours(), run_peer()) for _ in range(rounds)]
    ours, peer = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[rounds // 2]
    if ours.value != peer.value:
        raise RuntimeError(f"{use} on {solver}: {ours.value} against {peer.value}")
    return ours, peer


def arrays(bench: Bench) -> Table:
    table = Table("instance", "arrays, models/s", "clasp, models/s", "times faster")
    ratios = []
    for name in bench.instances("table2"):
        path = bench.corpus / name
        ours, peer = bench.medians(
            bench.call("array_models", path, _MILLION),
            once_if_slow(bench.call("clasp_models", path, _MILLION), 0.3),
        )
        ratios.append(_rate(ours) / _rate(peer))
        table.add(short_name(name), _rate(ours), _rate(peer), ratios[-1])
    table.add_geometric_mean(ratios)
    return table


def _rate(run: Run) -> float:
    return float(run.value / run.seconds)


BENCHMARKS = [drop_in, drop_in_uses, drop_in_loops, arrays]
