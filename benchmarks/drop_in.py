"""Single models: through the drop-in against PySAT, and as arrays against clasp."""

from benchmarks.listing import PYSAT_SOLVERS
from benchmarks.measure import Bench, Run, Table, once_if_slow, short_name

_MILLION = 1_000_000
_PYSAT_SECONDS = 0.5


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


def drop_in_small(bench: Bench) -> Table:
    table = Table("10 variables", "drop-in, ms", "PySAT, ms", "difference, ms")
    for width in (2, 3):
        ours, peer = bench.medians(
            *(bench.call("small_formulas", m, width) for m in ("allsat2.solvers", "pysat.solvers"))
        )
        table.add(
            f"{width}-CNF",
            *(1000 * s for s in (ours.seconds, peer.seconds, ours.seconds - peer.seconds)),
        )
    return table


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


BENCHMARKS = [drop_in, drop_in_small, arrays]
