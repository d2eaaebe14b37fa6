"""Runs a native counter in a child process, to contain its crashes, its output and its time."""

import json
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from allsat2 import BackendError, Formula
from allsat2._support.digits import from_decimal
from allsat2._types.simplify import simplify
from allsat2.plugin import Problem
from allsat2.plugin._process import describe_ending

_WAIT_SECONDS = 0.05
_OUT_OF_MEMORY = 3  # the child's exit status


class Isolated:
    """A problem without the corner cases that counters get wrong or are slow on.

    It has no tautology, repeated literal, empty clause or unused variable, and a last variable
    that is always true keeps the formula and its projection from being empty.
    """

    def __init__(self, backend: str, problem: Problem) -> None:
        self._backend = backend
        self._problem = problem
        clauses = list(simplify(problem.formula, problem.check))
        used = sorted({abs(literal) for clause in clauses for literal in clause})
        image = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
        true = len(used) + 1
        self.columns = [image.get(variable, 0) for variable in problem.variables]
        """The child's variable for each of the problem's, or 0 for one that is unused."""
        shown = None if problem.formula.projection is None else sorted({*self.columns, true} - {0})
        renumbered = ([image[literal] for literal in clause] or [-true] for clause in clauses)
        self._formula = Formula([*renumbered, [true]], projection=shown)

    def count(self, job: str) -> int:
        return from_decimal(self.run(job).decode()) << self.columns.count(0)

    def run(self, job: str) -> bytes:
        """The result of a function of `_child.py`."""
        return _run_child(self._backend, job, self._formula, self._problem)


def _run_child(backend: str, job: str, formula: Formula, problem: Problem) -> bytes:
    problem.report(f"{backend} is working")
    with tempfile.TemporaryDirectory(prefix="allsat2-") as name:
        folder = Path(name)
        (folder / "formula.cnf").write_text(formula.to_dimacs())
        # -S saves start-up time; the child is given this process's path instead.
        script = str(Path(__file__).with_name("in_child.py"))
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
