"""General CNF: rows against clasp on the formulas that people bring, and growth with the size."""

import warnings
from pathlib import Path
from typing import Any

import allsat2
from benchmarks.measure import (
    ALLSAT2,
    Bench,
    Table,
    once_if_slow,
    peer_figures,
    short_name,
    time_of,
)

_CAP = 10  # seconds
_CLASP = ["clasp", "-n", "0", "-q", f"--time-limit={_CAP}"]


def field(bench: Bench) -> Table:
    """Every CNF of `field`, as whole processes. Ours writes its JSON Lines to the null device.
    clasp runs as `-n 0 -q`, with the file's projection, and so prints no model. Both stop after
    10 s, and are run once if they take over 3 s. The peers' rows are recorded with the files.
    """
    speed = "s", "clasp, s", "times faster"
    table = Table("instance", "family", "rows", "against the fewest of peers", *speed)
    if table.lacks_clasp():
        return table
    for path, known in bench.formulas("field"):
        ours, clasp = bench.medians(
            once_if_slow(bench.capped(_CAP, ALLSAT2, "solve", path, f"--timeout={_CAP}"), 3),
            once_if_slow(bench.capped(_CAP, *clasp_command(path, bench.scratch)), 3),
        )
        sizes: tuple[str | float, ...] = "", ""
        if ours.value:
            rows, fewest = _checked_rows(bench, path, known), known.get("fewest_peer_rows")
            sizes = rows, rows / fewest if fewest else ""
        about = short_name(path), path.parent.name
        table.add(*about, *sizes, time_of(ours), *peer_figures(ours, clasp))
    return table


def general_scale(bench: Bench) -> Table:
    """The first 10 rows of a large loose formula, from the file's name on."""
    return _growth(bench, "our_first_row", 10)


def count_scale(bench: Bench) -> Table:
    """The count of a large loose formula, without reading it."""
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


def clasp_command(path: Path, scratch: Path) -> list[str | Path]:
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


def _checked_rows(bench: Bench, path: Path, known: dict[str, Any]) -> int:
    rows, found = bench.call("our_rows", path)().value
    if found != known.get("count", found):
        raise RuntimeError(f"wrong count on {path.name}: {found}")
    return int(rows)


BENCHMARKS = [field, general_scale, count_scale]
