"""General CNF: rows against clasp on the formulas that people bring, and growth with the size."""

import json
import statistics
import warnings
from pathlib import Path

import allsat2
from benchmarks.measure import ALLSAT2, Bench, Table, figure, once_if_slow

_EXAMPLE = Path(__file__).parent.parent / "examples" / "bicycle.cnf"
_CLASP_CAP = 10  # seconds
_SLOW_FOR_CLASP = 0.5  # seconds
_PUZZLES = ("queens12", "latin5", "langford11")
# clasp's exit status says what it found, and whether its time ran out.
_CLASP = ["sh", "-c", 'clasp "$@" || true', "clasp", "-n", "0", "-q", f"--time-limit={_CLASP_CAP}"]


def field(bench: Bench) -> Table:
    table = Table(
        "instance", "rows", "against the fewest of peers", "s", "clasp, s", "times faster"
    )
    folder = bench.corpus.parent / "field"
    row_ratios: dict[str, float] = {}
    times: dict[str, tuple[float, float]] = {}
    for name, known in json.loads((folder / "expected.json").read_text()).items():
        if not known.get("listable"):
            continue
        path = folder / name
        ours, clasp = bench.medians(
            bench.process(ALLSAT2, "solve", path),
            once_if_slow(bench.process(*_clasp_command(path, bench.scratch)), 3),
        )
        rows = _checked_rows(bench, path, known["count"])
        if "fewest_peer_rows" in known:
            row_ratios[name] = rows / known["fewest_peer_rows"]
        times[path.stem] = ours.seconds, clasp.seconds
        over = "> " if clasp.seconds >= _CLASP_CAP else ""
        speed = over + figure(clasp.seconds), over + figure(clasp.seconds / ours.seconds)
        table.add(path.stem, rows, row_ratios.get(name, ""), ours.seconds, *speed)

    (start_up,) = bench.medians(bench.process(ALLSAT2, "solve", _EXAMPLE), repeats=15)
    table.add(f"start-up: {_EXAMPLE.name}", "", "", start_up.seconds, "", "")
    projected = [r for name, r in row_ratios.items() if name.startswith(("circuits", "programs"))]
    slow = [clasp / ours for ours, clasp in times.values() if clasp > _SLOW_FOR_CLASP]
    puzzles = [times[name][1] / times[name][0] for name in _PUZZLES if name in times]
    table.add("**geometric mean**", "", _mean(list(row_ratios.values())), "", "", "")
    table.add("of the circuits and programs", "", _mean(projected), "", "", "")
    table.add(f"where clasp takes over {_SLOW_FOR_CLASP} s", "", "", "", "", _mean(slow))
    table.add(f"of {', '.join(_PUZZLES)}", "", "", "", "", _mean(puzzles))
    return table


def general_scale(bench: Bench) -> Table:
    return _growth(bench, "our_first_row", 10)


def count_scale(bench: Bench) -> Table:
    return _growth(bench, "our_count")


def _growth(bench: Bench, worker: str, *arguments: int) -> Table:
    table = Table("formula", "10,000 literals, s", "100,000 literals, s", "growth")
    for kind, length in (("one long clause", None), ("disjoint 3-clauses", 3)):
        rivals = []
        for size in (10_000, 100_000):
            step = length or size
            clauses = [range(v, v + step) for v in range(1, size - step + 2, step)]
            path = bench.scratch / f"large-{size}.cnf"
            path.write_text(allsat2.Formula(clauses).to_dimacs())
            rivals.append(bench.call(worker, path, *arguments))
        small, large = bench.medians(*rivals, repeats=7)
        table.add(kind, small.seconds, large.seconds, large.seconds / small.seconds)
    return table


def _clasp_command(path: Path, scratch: Path) -> list[str | Path]:
    """clasp reads neither SATLIB's closing % nor the usual lines for a projection."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", allsat2.AllSatWarning)
        formula = allsat2.read_dimacs(path)
    header, _, clauses = allsat2.Formula(formula, formula.num_vars).to_dimacs().partition("\n")
    shown = formula.projection
    projection = "" if shown is None else f"c project {' '.join(map(str, shown))}\n"
    copy = scratch / "for-clasp.cnf"
    copy.write_text(f"{header}\n{projection}{clauses}")
    return [*_CLASP, *([] if shown is None else ["--project", "--parse-ext"]), copy]


def _checked_rows(bench: Bench, path: Path, count: str) -> int:
    rows, found = bench.call("our_rows", path)().value
    if found != count:
        raise RuntimeError(f"wrong count on {path.name}: {found}")
    return int(rows)


def _mean(ratios: list[float]) -> str:
    return f"**{figure(statistics.geometric_mean(ratios))}**" if ratios else ""


BENCHMARKS = [field, general_scale, count_scale]
