"""Two jobs against one, the balance of shards, and the rate into a pipe."""

import shlex
import statistics
from pathlib import Path

import allsat2
from benchmarks import uses
from benchmarks.measure import ALLSAT2, Bench, Table

_SHARDS = 64


def jobs(bench: Bench) -> Table:
    """Whole processes. 220_1_10_40000 is from `allsat2 generate`; r3_70_175 is a random 3-CNF."""
    table = Table("command", "1 job, s", "2 jobs, s", "MB", "times faster")
    general = bench.scratch / "r3_70_175.cnf"
    general.write_text(allsat2.Formula(uses.random_cnf(70, 175)).to_dimacs())
    queens = bench.scratch / "queens14.cnf"
    queens.write_text(allsat2.Formula(uses.queens(14)).to_dimacs())
    graphs = bench.field / "graphs"
    for command, path in [
        ("solve", _long_run(bench)),
        ("solve", general),
        ("solve", queens),
        ("solve", bench.field / "satlib/flat125-1.cnf"),
        ("count", bench.corpus / "structured/gnm100_500.cnf"),
        ("count", graphs / "queen12_12.col"),
        ("count", graphs / "DSJR500.1.col"),
        ("count", bench.corpus / "graphs/power.col"),
        ("count", bench.corpus / "table2/42_22_7_0.cnf"),
    ]:
        if not path.exists():
            continue
        kind = ["--graph=independent-sets"] if path.suffix == ".col" else []
        one, two = bench.medians(
            *(bench.process(ALLSAT2, command, path, *kind, f"--jobs={n}") for n in (1, 2))
        )
        table.add(
            f"{command} {path.stem}",
            one.seconds,
            two.seconds,
            two.megabytes,
            one.seconds / two.seconds,
        )
    return table


def shards(bench: Bench) -> Table:
    """Each of 64 shards, run once, from the file's name on."""
    table = Table("instance", "measure", "mean", "longest", "ratio")
    path = _long_run(bench)
    runs = [bench.call("our_shard", path, index + 1, _SHARDS)() for index in range(_SHARDS)]
    for measure, values in (
        ("seconds", [run.seconds for run in runs]),
        ("rows", [run.value for run in runs]),
    ):
        mean = statistics.fmean(values)
        table.add(path.stem, measure, mean, max(values), max(values) / mean)
    return table


def pipe(bench: Bench) -> Table:
    """Five million rows into `| cat`, against `cat` sending the same file from the page cache."""
    table = Table("instance", "GB", "jobs", "`solve`, GB/s", "`cat`, GB/s", "ratio")
    path, rows = _long_run(bench), bench.scratch / "rows.jsonl"
    solve = [ALLSAT2, "solve", str(path), "--limit=5000000"]
    bench.process(*solve, "-o", rows)()
    size = rows.stat().st_size / 1e9
    senders = [["cat", str(rows)], solve, [*solve, "--jobs=2"]]
    cat, *ours = bench.medians(
        *(bench.process("sh", "-c", f"{shlex.join(s)} | cat") for s in senders)
    )
    rows.unlink()
    for number, run in enumerate(ours, 1):
        table.add(
            path.stem,
            size,
            number,
            size / run.seconds,
            size / cat.seconds,
            cat.seconds / run.seconds,
        )
    return table


def _long_run(bench: Bench) -> Path:
    """Of Table 2's recipe, with some ten million rows."""
    path = bench.scratch / "220_1_10_40000.cnf"
    path.write_text(allsat2.generate(220, 1, 10, 40_000, seed=1).to_dimacs())
    return path


BENCHMARKS = [jobs, shards, pipe]
