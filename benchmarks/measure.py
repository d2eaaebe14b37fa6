"""Timing. Every run is a fresh process, and rivals take turns, so that noise hits them alike."""

from __future__ import annotations

import functools
import json
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.instances.stand_ins import write_stand_ins

NEITHER = "neither finished"
ALLSAT2 = str(Path(sysconfig.get_path("scripts"), "allsat2"))
# Ours for a time-out, and clasp's, which say what it found and whether its time ran out.
_STATUSES_OF_AN_END = 0, 3, 1, 10, 11, 20, 30
# A child's peak memory starts at its parent's, so a small process launches it.
_LAUNCHER = """
import os, signal, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ, file_actions=quiet)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGPROF))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    value: Any = None
    """What the run found; None if it is a whole process or did not finish."""


class Bench:
    def __init__(self, corpus: Path, repeats: int, peer_cap: float) -> None:
        self.repeats = repeats
        self.peer_cap = peer_cap
        self._scratch = tempfile.TemporaryDirectory()
        self.scratch = Path(self._scratch.name)
        self._folders = {"corpus": corpus} | {n: corpus.with_name(n) for n in ("field", "hard")}
        self.native = corpus.with_name("native")  # It may be missing; nothing stands in.
        self.generated = [n for n, f in self._folders.items() if not (f / "expected.json").exists()]

    @functools.cached_property
    def corpus(self) -> Path:
        return self._folder("corpus")

    @functools.cached_property
    def field(self) -> Path:
        return self._folder("field")

    @functools.cached_property
    def hard(self) -> Path:
        return self._folder("hard")

    @functools.cached_property
    def expected(self) -> dict[str, Any]:
        return dict(json.loads((self.corpus / "expected.json").read_text()))

    @functools.cached_property
    def expected_in_field(self) -> dict[str, Any]:
        return dict(json.loads((self.field / "expected.json").read_text()))

    def formulas(self, folder: str, start: str = "") -> Iterator[tuple[Path, dict[str, Any]]]:
        """Every CNF of `corpus`, `field` or `hard` whose name starts so, with its facts."""
        place: Path = getattr(self, folder)
        for name, known in json.loads((place / "expected.json").read_text()).items():
            if name.startswith(start) and "graph" not in known:
                yield place / name, known

    def _folder(self, name: str) -> Path:
        if name not in self.generated:
            return self._folders[name]
        write_stand_ins(self.scratch / name)
        return self.scratch / name

    def __enter__(self) -> Bench:
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def instances(self, *folders: str) -> list[str]:
        return [name for name in self.expected if name.partition("/")[0] in folders]

    def medians(self, *rivals: Callable[[], Run], repeats: int = 0) -> list[Run]:
        """The median run of each rival."""
        rounds = [[rival() for rival in rivals] for _ in range(max(repeats, self.repeats))]
        return [
            sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
            for runs in zip(*rounds, strict=True)
        ]

    def process(self, *command: str | Path) -> Callable[[], Run]:
        """A whole process, with its output sent to the null device."""

        return lambda: _run_to_end(command, self.scratch)

    def capped(self, seconds: float, *command: str | Path) -> Callable[[], Run]:
        """The same for a command that stops itself after so long. Its value says if it finished."""

        def run() -> Run:
            done = _run_to_end(command, self.scratch, _STATUSES_OF_AN_END)
            return replace(done, value=True if done.seconds < seconds else None)

        return run

    def killed(self, *command: str | Path) -> Callable[[], Run]:
        """The same for a command that is killed after `peer_cap`."""

        def run() -> Run:
            done = _run_to_end(command, self.scratch, kill_after=self.peer_cap)
            return replace(done, value=True if done.seconds < self.peer_cap else None)

        return run

    def call(
        self, worker: str, *arguments: str | Path | float, cap: float = 600
    ) -> Callable[[], Run]:
        """A function of workers.py, which times its own work and dies after `cap` seconds."""

        def run() -> Run:
            result = self.scratch / "result.json"
            script = Path(__file__).with_name("workers.py")
            command = [
                sys.executable,
                str(script),
                str(result),
                str(cap),
                worker,
                *map(str, arguments),
            ]
            result.write_text(json.dumps([cap, None]))
            megabytes = _run_to_end(command, self.scratch).megabytes
            seconds, value = json.loads(result.read_text())
            return Run(seconds, megabytes, value)

        return run


def once_if_slow(rival: Callable[[], Run], seconds: float = 1) -> Callable[[], Run]:
    """Repeating a run that takes many seconds would cost far more than it tells."""
    last: Run | None = None

    def run() -> Run:
        nonlocal last
        if last is None or last.seconds <= seconds:
            last = rival()
        return last

    return run


def _run_to_end(
    command: Sequence[str | Path], folder: Path, good: Sequence[int] = (0,), kill_after: float = 0
) -> Run:
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(kill_after), *command]
    done = subprocess.run(launch, cwd=folder, capture_output=True, text=True, check=True)
    seconds, peak, status = map(float, done.stdout.split())
    if status not in (*good, -signal.SIGPROF):
        raise RuntimeError(f"{command} ended with {status:g}: {done.stderr}")
    return Run(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


class Table:
    def __init__(self, *headings: str) -> None:
        self.headings = headings
        self.rows: list[list[str | int | float]] = []
        self.lacking = "No instance for this is here."

    def add(self, *cells: str | int | float) -> None:
        self.rows.append([float(f"{x:.3g}") if isinstance(x, float) else x for x in cells])

    def markdown(self) -> str:
        rows = ([x if isinstance(x, str) else figure(x) for x in row] for row in self.rows)
        lines = [self.headings, ["---"] * len(self.headings), *rows]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def lacks_clasp(self) -> bool:
        if shutil.which("clasp") is None:
            self.lacking = "This needs clasp on the path."
            return True
        return False


def figure(number: float) -> str:
    """An integer in full, anything else to three digits."""
    if isinstance(number, int):
        return f"{number:,}"
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:.6f}".rstrip("0").rstrip(".")


def time_of(run: Run) -> str | float:
    """A lower bound if it did not finish."""
    return f"> {figure(run.seconds)}" if run.value is None else run.seconds


def peer_figures(ours: Run, peer: Run) -> tuple[str | float, str | float]:
    """The peer's time, and the ratio, which is only a bound unless both have finished."""
    ratio = peer.seconds / ours.seconds
    if ours.value is None:
        return time_of(peer), NEITHER if peer.value is None else f"< {figure(ratio)}"
    return time_of(peer), f"> {figure(ratio)}" if peer.value is None else ratio


def short_name(instance: str | Path) -> str:
    return Path(str(instance).removesuffix(".gz").removesuffix(".xz")).stem
