"""Single models: through the drop-in against PySAT, and as arrays against clasp."""

import subprocess
import sys
from collections.abc import Iterable

from benchmarks import uses
from benchmarks.listing import PYSAT_SOLVERS
from benchmarks.measure import Bench, Run, Table, once_if_slow, short_name

_MILLION = 1_000_000
_PYSAT_SECONDS = 0.5
_ROUNDS_FOR_SHORT_USES = 9
_SOLVERS = {"MiniSat": "Minisat22", "Glucose": "Glucose4", "CaDiCaL": "Cadical195"}


def drop_in(bench: Bench) -> Table:
    """The first million models, or all, through `allsat2.solvers.Solver`, with our imports. PySAT's
    rate is that of its first half second on the fastest of three solvers, measured once; it only
    falls after that.
    """
    table = Table("instance", "models", "drop-in, models/s", "PySAT, models/s", "times faster")
    for name in bench.instances("table2", "random"):
        path = bench.corpus / name
        peers = [bench.call("pysat_models", path, peer, _PYSAT_SECONDS) for peer in PYSAT_SOLVERS]
        ours, *theirs = bench.medians(
            once_if_slow(bench.call("drop_in_models", path, _MILLION)),
            *(once_if_slow(peer, _PYSAT_SECONDS) for peer in peers),
        )
        fastest = max(map(_rate, theirs))
        table.add(short_name(name), ours.value, _rate(ours), fastest, _rate(ours) / fastest)
    return table


def drop_in_uses(bench: Bench) -> Table:
    """The ordinary PySAT programs of uses.py, each in a fresh process, so that our time includes
    the imports that a first long loop brings; the median of nine rounds. `add_atmost` runs on
    Minicard and Gluecard4.
    """
    return _programs([uses.IMPORT, *uses.ORDINARY], _ROUNDS_FOR_SHORT_USES)


def drop_in_loops(bench: Bench) -> Table:
    """Long loops over `enum_models`, in fresh processes. Runs of over a second are made once."""
    return _programs(uses.LONG_LISTINGS, bench.repeats)


def drop_in_by_hand(bench: Bench) -> Table:
    """Long loops of `solve` and `add_clause`, each in a fresh process. Runs of over a second are
    made once.
    """
    return _programs(uses.LONG_LOOPS_BY_HAND, bench.repeats)


def _programs(names: Iterable[str], rounds: int) -> Table:
    ratios = (f"{name}: times faster" for name in _SOLVERS)
    table = Table("use", "models or calls", "PySAT with MiniSat, s", *ratios)
    for use in names:
        pairs = [_side_by_side(solver, use, rounds) for solver in _SOLVERS.values()]
        first = pairs[0][1]
        table.add(use, first.value, first.seconds, *(b.seconds / a.seconds for a, b in pairs))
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
    """The first million models, or all, by `model_arrays`, against `clasp -q`, which prints nothing
    and is timed by its own clock, to the millisecond.
    """
    table = Table("instance", "arrays, models/s", "clasp, models/s", "times faster")
    if table.lacks_clasp():
        return table
    for name in bench.instances("table2"):
        path = bench.corpus / name
        ours, peer = bench.medians(
            bench.call("array_models", path, _MILLION),
            once_if_slow(bench.call("clasp_models", path, _MILLION), 0.3),
        )
        table.add(short_name(name), _rate(ours), _rate(peer), _rate(ours) / _rate(peer))
    return table


def _rate(run: Run) -> float:
    return float(run.value / run.seconds)


BENCHMARKS = [drop_in, drop_in_uses, drop_in_loops, drop_in_by_hand, arrays]
