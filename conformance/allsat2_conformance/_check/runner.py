"""Gets a subject's answer in a child process, within a time limit."""

import shlex
import tempfile
import time
from pathlib import Path
from typing import Any

import allsat2
from allsat2 import BackendError, Formula, InputError, TooFewModelsError, UnsupportedError
from allsat2.cli.toolkit import RowFiles, Text
from allsat2.plugin import ChildProcess, backend_named, from_decimal, run_program, time_limit
from allsat2_conformance._check.subjects import Subject
from allsat2_conformance._verify.claim import Claim, OutsideProjectionError

_SAMPLE_SIZE = 3000
_SECONDS_TO_START = 30
# An answer is held in memory.
_MOST_ROWS = 2_000_000
_MOST_ROW_SYMBOLS = 400_000_000
_MOST_SAMPLE_SYMBOLS = 10_000_000
_MOST_OUTPUT_BYTES = 1 << 29
# SAT solvers end with 10, 20 or 30 when all is well.
_GOOD_ENDINGS = (0, 10, 20, 30)


class SkippedError(allsat2.AllSatError):
    """The subject was not judged; the message says why."""


class UnavailableError(SkippedError):
    """The backend is installed, but cannot be loaded."""


class Runner:
    """A crash raises BackendError, and a hang TimeLimitError."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._child = ChildProcess()
        self.close = self._child.close

    def answer(self, subject: Subject, formula: Formula) -> tuple[Claim, float]:
        """A count comes as the claim's `stated_count`. The second value is the time taken."""
        if subject.is_external:
            return _run_command(subject, formula, self.seconds)
        # Starting the child and importing the backend are not its work.
        self._child.call(_load, subject.name, check=time_limit(self.seconds + _SECONDS_TO_START))
        return self._child.call(_run_backend, subject, formula, check=time_limit(self.seconds))


def _load(name: str) -> None:
    try:
        if name != "auto":
            backend_named(name).engine()
    except BackendError as error:
        raise UnavailableError(str(error)) from None


def _run_backend(subject: Subject, formula: Formula) -> tuple[Claim, float]:
    claim = Claim(formula.columns)
    how: dict[str, Any] = {"backend": subject.name, "options": subject.options}
    start = time.perf_counter()
    try:
        if subject.task == "count":
            claim.stated_count = allsat2.count(formula, **how)
        elif subject.task == "sample":
            models = allsat2.sample(formula, _sample_size(formula), seed=0, **how)
            claim.patterns = ["".join(["1" if x > 0 else "0" for x in model]) for model in models]
        else:
            limit = min(_MOST_ROWS, _MOST_ROW_SYMBOLS // (1 + len(claim.variables)))
            wildcards = subject.task == "wildcards"
            claim.add_rows(allsat2.solve(formula, wildcards=wildcards, limit=limit, **how))
            if claim.incomplete:
                raise SkippedError(f"it has over {limit:,} rows")
    except UnsupportedError as error:
        # The dispatcher puts the backend's name before its reason, and the table has that name.
        reason = error.__cause__ if isinstance(error.__cause__, UnsupportedError) else error
        raise SkippedError(str(reason)) from None
    except TooFewModelsError:
        pass
    return claim, time.perf_counter() - start


def _sample_size(formula: Formula) -> int:
    return max(1, min(_SAMPLE_SIZE, _MOST_SAMPLE_SYMBOLS // (1 + formula.num_vars)))


def _run_command(subject: Subject, formula: Formula, limit: float) -> tuple[Claim, float]:
    check_time = time_limit(limit)

    def check() -> None:
        check_time()
        if output.stat().st_size > _MOST_OUTPUT_BYTES:
            raise SkippedError(f"it printed over {_MOST_OUTPUT_BYTES >> 20} MiB")

    with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
        cnf, output = Path(folder, "formula.cnf"), Path(folder, "output")
        cnf.write_text(formula.to_dimacs())
        command = subject.name.replace("{n}", str(_sample_size(formula)))
        words = [word.replace("{}", str(cnf)) for word in shlex.split(command)]
        start = time.perf_counter()
        run_program(words, cnf, output, check, _GOOD_ENDINGS)
        seconds = time.perf_counter() - start
        with output.open("rb") as printed:
            return _read_output(subject, formula, Text(printed, "its output")), seconds


def _read_output(subject: Subject, formula: Formula, text: Text) -> Claim:
    claim = Claim(formula.columns)
    if subject.task == "count" and text.peek().strip().isdigit():
        claim.stated_count = from_decimal(b"".join(text.chunks()).strip().decode())
    elif text.is_row_file():
        files = RowFiles([text])
        claim.variables = files.header.columns
        claim.add_rows(files.rows(warn_if_incomplete=False))
    else:
        try:
            claim.add_lines(text, formula.num_vars)
        except OutsideProjectionError:
            raise SkippedError("it ignores the projection") from None
    if set(claim.variables) != set(formula.columns):
        raise InputError("its rows are over other variables")
    if subject.task == "count" and claim.stated_count is None:
        raise InputError("its output has no count")
    return claim
