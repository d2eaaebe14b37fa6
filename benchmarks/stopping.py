"""How long `allsat2 solve` takes to end after Ctrl-C, a time-out and a closed pipe."""

import itertools
import signal
import subprocess
import time
from pathlib import Path

import allsat2
from benchmarks.listing import write_random_2cnf
from benchmarks.measure import ALLSAT2, Bench, Table

# Spread out, so that reading and searching both get their turn.
_MOMENTS = [0.8, 1.4, 2.2]


def stopping(bench: Bench) -> Table:
    """The longest wait for the process to end, over stops at three moments. The time-out's includes
    Python's start.
    """
    table = Table("backend", "formula", "Ctrl-C, s", "time-out, s", "closed pipe, s")
    large = write_random_2cnf(bench.scratch / "large.cnf", 1_000_000)
    hard = bench.scratch / "hard.cnf"
    hard.write_text(_pigeonhole(14).to_dimacs())
    loose = bench.scratch / "loose.cnf"
    loose.write_text(allsat2.Formula([v, v + 1, v + 2] for v in range(1, 300_000, 3)).to_dimacs())
    names = {
        large: "a million variables",
        hard: "15 pigeons, 14 holes",
        loose: "100,000 disjoint 3-clauses",
    }
    for path, choice in [
        (large, "aii"),
        (large, "aii-paper"),
        (large, "blocking"),
        (large, "blocking handoff=off"),
        (loose, "blocking"),
        (loose, "blocking handoff=off"),
        (hard, "blocking"),
        (hard, "blocking solver=cadical195"),
    ]:
        backend, *settings = choice.split()
        arguments = [f"--backend={backend}", *(f"--option={setting}" for setting in settings)]
        worst = [
            max(_delay(path, arguments, stop, moment) for moment in _MOMENTS)
            for stop in ("signal", "timeout", "pipe")
        ]
        table.add(choice, names[path], *worst)
    return table


def _delay(path: Path, arguments: list[str], stop: str, moment: float) -> float:
    command = [
        ALLSAT2,
        "solve",
        str(path),
        *arguments,
        *([f"--timeout={moment}"] if stop == "timeout" else []),
    ]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE if stop == "pipe" else subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        time.sleep(moment)
        start = time.perf_counter()
        if stop == "signal":
            child.send_signal(signal.SIGINT)
        elif child.stdout is not None:
            child.stdout.close()
        child.wait()
        return time.perf_counter() - start


def _pigeonhole(holes: int) -> allsat2.Formula:
    pigeons = [range(first + 1, first + holes + 1) for first in range(0, holes**2 + 1, holes)]
    rivals = (itertools.combinations(hole, 2) for hole in zip(*pigeons, strict=True))
    return allsat2.Formula([*pigeons, *((-a, -b) for pairs in rivals for a, b in pairs)])


BENCHMARKS = [stopping]
