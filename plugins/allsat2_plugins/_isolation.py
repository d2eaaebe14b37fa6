"""Runs a native counter in a child process, to contain its crashes, its output and its time."""

import json
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from allsat2 import BackendError, Formula
from allsat2._simplify import simplify
from allsat2._worker import describe_ending
from allsat2.plugin import Problem

_WAIT_SECONDS = 0.05
_OUT_OF_MEMORY = 3  # the child's exit status


def run_isolated(backend: str, job: str, problem: Problem) -> bytes:
    """The result of a function of `_child.py` on the problem's formula."""
    problem.report(f"{backend} is working")
    with tempfile.TemporaryDirectory(prefix="allsat2-") as name:
        folder = Path(name)
        (folder / "formula.cnf").write_text(_harmless(problem.formula, problem.check).to_dimacs())
        # -S saves start-up time; the child is given this process's path instead.
        script = str(Path(__file__).with_name("_child.py"))
        command = [sys.executable, "-S", script, job, name, json.dumps(list(map(str, sys.path)))]
        with (folder / "errors").open("wb") as errors:
            status = _wait(
                subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=errors,
                    start_new_session=True,  # Ctrl-C is for this process to handle.
                ),
                problem.check,
            )
        if status == 0 and (folder / "result").exists():
            return (folder / "result").read_bytes()
        last_words = (folder / "errors").read_text(errors="replace").strip().rpartition("\n")[2]
    # Nothing but the kernel's out-of-memory killer sends SIGKILL.
    if status in (_OUT_OF_MEMORY, -getattr(signal, "SIGKILL", 9)) or "bad_alloc" in last_words:
        raise MemoryError
    raise BackendError(
        f"{backend} failed ({describe_ending(status)}){': ' * bool(last_words)}{last_words[:200]}"
    )


def _wait(child: "subprocess.Popen[bytes]", check: Callable[[], None]) -> int:
    try:
        while True:
            try:
                return child.wait(_WAIT_SECONDS)
            except subprocess.TimeoutExpired:
                check()
    finally:
        child.kill()
        child.wait()


def _harmless(formula: Formula, check: Callable[[], None]) -> Formula:
    """The same count without the corner cases that counters get wrong.

    There is no tautology, repeated literal or empty clause, and a last variable that is always
    true keeps the formula and its projection from being empty.
    """
    true = formula.num_vars + 1
    clauses = [clause or [-true] for clause in simplify(formula, check)]
    projection = None if formula.projection is None else sorted((*formula.projection, true))
    return Formula([*clauses, [true]], projection=projection)
