"""The data file: each benchmark's table, with its method and the machine that it ran on."""

import json
import os
import platform
import re
import subprocess
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measure import NEITHER, Bench, Table

DATA = Path(__file__).parent.parent / "docs" / "benchmarks.json"

_PEERS = "python-sat", "d4solver", "pyganak", "ddnnife", "networkx", "igraph", "sympy"

Results = dict[str, dict[str, Any]]
Record = dict[str, Any]


class Figure(NamedTuple):
    case: str
    value: float
    """A ratio is only a bound unless both have finished."""
    has_ours_finished: bool = True
    has_peer_finished: bool = True

    @property
    def is_exact(self) -> bool:
        return self.has_ours_finished and self.has_peer_finished

    @property
    def is_a_loss(self) -> bool:
        return self.has_peer_finished and (self.value < 1 or not self.has_ours_finished)


def load() -> Results:
    results: Results = json.loads(DATA.read_text()) if DATA.exists() else {}
    return results


def store(name: str, method: str, table: Table, bench: Bench) -> None:
    entry = {"method": " ".join(method.split()), "setting": _setting(bench)}
    results = load() | {name: entry | {"columns": table.headings, "rows": table.rows}}
    tables = []
    for key, one in results.items():
        fields = [f"  {json.dumps(k)}: {json.dumps(v)},\n" for k, v in one.items() if k != "rows"]
        rows = ",\n".join(f"   {json.dumps(row)}" for row in one["rows"])  # A line for each.
        tables.append(f' {json.dumps(key)}: {{\n{"".join(fields)}  "rows": [\n{rows}\n  ]\n }}')
    DATA.write_text("{\n" + ",\n".join(tables) + "\n}\n")


def figures(
    results: Results, name: str, column: str, keep: Callable[[Record], bool] = lambda _: True
) -> list[Figure]:
    """Those of a column, or of several like "MiniSat: column". A row's first cell is its case."""
    titles, found = results[name]["columns"], []
    for row in results[name]["rows"]:
        record = dict(zip(titles, row, strict=True))
        for title, cell in record.items():
            solver, _, rest = title.rpartition(": ")
            if rest == column and cell != "" and keep(record):
                case = f"{row[0]} on {solver}" if solver else str(row[0])
                found.append(_figure_in(case, str(cell)))
    return found


def _figure_in(case: str, cell: str) -> Figure:
    if cell == NEITHER:
        return Figure(case, 1, has_ours_finished=False, has_peer_finished=False)
    return Figure(case, float(cell.lstrip("<> ").replace(",", "")), cell[0] != "<", cell[0] != ">")


def _setting(bench: Bench) -> str:
    facts = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", facts.read_text()) if facts.exists() else None
    clasp = subprocess.run(["clasp", "--version"], capture_output=True, text=True, check=True)
    peers = [f"{peer} {version(peer)}" for peer in _PEERS] + [f"clasp {clasp.stdout.split()[2]}"]
    return (
        f"{platform.system()} with {os.cpu_count()} cores of "
        f"{named[1] if named else platform.machine()}, Python {platform.python_version()}; "
        f"{', '.join(peers)}; medians of {bench.repeats} runs or more, with counters and samplers "
        f"killed after {bench.peer_cap:g} s"
    )
