"""Gets a subject's answer in a child process, within a time limit."""

import contextlib
import io
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import allsat2
from allsat2 import BackendError, Formula, InputError, TooFewModelsError, UnsupportedError
from allsat2.cli.toolkit import RowFiles, Text
from allsat2.plugin import ChildProcess, backend_named, from_decimal, run_program, time_limit
from allsat2_conformance._check.probe import Probe, probe
from allsat2_conformance._check.request import PLAIN, Request
from allsat2_conformance._check.subjects import Subject, only_walks, split_command
from allsat2_conformance._verify.claim import Claim, OutsideProjectionError

_SAMPLE_SIZE = 3000
_LEAST_SAMPLE_SIZE = 100  # of a command that cannot be told how many
_SECONDS_TO_START = 30
# An answer is held in memory. Of a longer one, only the start is judged.
_MOST_ROWS = 2_000_000
_MOST_ROW_SYMBOLS = 400_000_000
_MOST_SAMPLE_SYMBOLS = 10_000_000
_MOST_OUTPUT_BYTES = 1 << 29
_ROWS_OF_A_START, _BYTES_OF_A_START = 10_000, 1 << 20
# SAT solvers end with 10, 20 or 30 when all is well.
_GOOD_ENDINGS = (0, 10, 20, 30)


class Answer(NamedTuple):
    claim: Claim
    """A count comes as its `stated_count`."""
    seconds: float
    sizes: range = range(0)
    """Those that a sample may have."""
    probe: Probe | None = None
    cut_because: str = ""
    """If set, the claim has only the first rows."""
    weighted_count: Fraction | None = None


class SkippedError(allsat2.AllSatError):
    """The subject was not judged; the message says why."""


class UnavailableError(SkippedError):
    """The backend is installed, but cannot be loaded."""


class Runner:
    """A crash raises BackendError, and a hang TimeLimitError."""

    def __init__(
        self,
        seconds: float,
        check: Callable[[], None] = lambda: None,
        most_sample_symbols: int = _MOST_SAMPLE_SYMBOLS,
    ) -> None:
        """`check` is called all along, and stops the work by raising."""
        self.seconds, self.check = seconds, check
        self._most_sample_symbols = most_sample_symbols
        self._child = ChildProcess()
        self._loaded: set[str] = set()

    def answer(self, subject: Subject, formula: Formula, request: Request) -> Answer:
        size = max(1, min(_SAMPLE_SIZE, self._most_sample_symbols // (1 + formula.num_vars)))
        if subject.is_external:
            return _run_command(subject, formula, size, self.time_limit())
        if only_walks(subject.capabilities) and request == PLAIN and subject.task != "best":
            raise SkippedError("it serves only sizes, extremes, weights and best models")
        try:
            if subject.name not in self._loaded:
                # Starting the child and importing the backend are not its work.
                self._child.call(_load, subject.name, check=self.time_limit(_SECONDS_TO_START))
                self._loaded.add(subject.name)
            work = subject, formula, request, size
            return self._child.call(_run_backend, *work, check=self.time_limit())
        except SkippedError:
            raise
        except BaseException:
            self._loaded.clear()  # The child may be gone.
            raise

    def close(self) -> None:
        self._loaded.clear()
        self._child.close()

    def time_limit(self, extra_seconds: float = 0) -> Callable[[], None]:
        check_time = time_limit(self.seconds + extra_seconds)

        def check() -> None:
            self.check()
            check_time()

        return check


def _load(name: str) -> None:
    try:
        if name != "auto":
            backend_named(name).engine()
    except BackendError as error:
        raise UnavailableError(str(error)) from None


def _run_backend(subject: Subject, formula: Formula, request: Request, sample_size: int) -> Answer:
    how: dict[str, Any] = {"backend": subject.name, "options": subject.options}
    how |= request.selection._asdict()
    if subject.name != "auto" and "warm" in backend_named(subject.name).options:
        how["options"] = {"warm": "on"} | subject.options
    try:
        match subject.task:
            case "count":
                return _count(formula, request, how)
            case "sample":
                return _sample(subject, formula, request, sample_size, how)
            case "best":
                return _best(formula, request, how)
            case _:
                return _rows(formula, how | {"wildcards": subject.task == "wildcards"})
    except UnsupportedError as error:
        # The dispatcher puts the backend's name before its reason, and the table has that name.
        reason = error.__cause__ if isinstance(error.__cause__, UnsupportedError) else error
        raise SkippedError(str(reason)) from None
    except TooFewModelsError as error:
        raise BackendError(f"it raised TooFewModelsError: {error}") from None


def _rows(formula: Formula, how: dict[str, Any]) -> Answer:
    width = len(formula.columns)
    # With a row more than there are assignments, two must overlap.
    most = min(_MOST_ROWS, _MOST_ROW_SYMBOLS // (1 + width), 1 + (1 << width))
    claim, start = Claim(formula.columns), time.perf_counter()
    claim.add_rows(allsat2.solve(formula, limit=most, **how))
    seconds = time.perf_counter() - start
    if not claim.incomplete:
        return Answer(claim, seconds)
    claim = Claim(formula.columns)
    claim.add_rows(allsat2.solve(formula, limit=min(most, _ROWS_OF_A_START), **how))
    return Answer(claim, seconds, cut_because=f"it has over {most:,} rows")


def _count(formula: Formula, request: Request, how: dict[str, Any]) -> Answer:
    claim, start = Claim(formula.columns), time.perf_counter()
    total = allsat2.count(formula, weights=request.weights, **how)
    if request.weights is not None:
        return Answer(claim, time.perf_counter() - start, weighted_count=Fraction(total))
    claim.stated_count = int(total)
    return Answer(claim, time.perf_counter() - start)


def _sample(
    subject: Subject, formula: Formula, request: Request, size: int, how: dict[str, Any]
) -> Answer:
    start = time.perf_counter()
    has_diagram = subject.capabilities & {"compile", "walk"} and request.weights is None
    space = allsat2.compile(formula, **how) if has_diagram else None
    models = []
    with contextlib.suppress(TooFewModelsError):
        if space is None or subject.capabilities & {"sample", "draw", "walk"}:
            models = allsat2.sample(formula, size, seed=0, weights=request.weights, **how)
        else:
            models = space.sample(size, seed=0)
    seconds = time.perf_counter() - start
    claim = _claim_of(formula, models)
    return Answer(claim, seconds, range(size, size + 1), None if space is None else probe(space))


def _best(formula: Formula, request: Request, how: dict[str, Any]) -> Answer:
    start = time.perf_counter()
    models = allsat2.best(formula, request.n, costs=request.costs, maximize=request.maximize, **how)
    seconds = time.perf_counter() - start
    return Answer(_claim_of(formula, models), seconds)


def _claim_of(formula: Formula, models: list[list[int]]) -> Claim:
    given = list(map(tuple, models))
    patterns = {model: "".join(["1" if x > 0 else "0" for x in model]) for model in set(given)}
    return Claim(formula.columns, list(map(patterns.__getitem__, given)))


def _run_command(
    subject: Subject, formula: Formula, sample_size: int, check_time: Callable[[], None]
) -> Answer:
    def check() -> None:
        check_time()
        if output.stat().st_size > _MOST_OUTPUT_BYTES:
            raise SkippedError(f"it printed over {_MOST_OUTPUT_BYTES >> 20} MiB")

    with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
        cnf, output = Path(folder, "formula.cnf"), Path(folder, "output")
        cnf.write_bytes(formula.to_dimacs().encode())
        command = subject.name.replace("{n}", str(sample_size))
        words = [word.replace("{}", str(cnf)) for word in split_command(command)]
        start = time.perf_counter()
        try:
            run_program(words, cnf, output, check, _GOOD_ENDINGS)
        except SkippedError as error:
            if subject.task != "rows" or (first := _read_start(subject, formula, output)) is None:
                raise
            return Answer(first, time.perf_counter() - start, cut_because=str(error))
        seconds = time.perf_counter() - start
        with output.open("rb") as printed:
            claim = _read_output(subject, formula, Text(printed, "its output"))
    if "{n}" in subject.name:
        return Answer(claim, seconds, range(sample_size, sample_size + 1))
    return Answer(claim, seconds, range(min(sample_size, _LEAST_SAMPLE_SIZE), sys.maxsize))


def _read_start(subject: Subject, formula: Formula, output: Path) -> Claim | None:
    with output.open("rb") as printed:
        lines = b"".join(printed.read(_BYTES_OF_A_START).rpartition(b"\n")[:2])
    try:
        return _read_output(subject, formula, Text(io.BytesIO(lines), "its output"))
    except InputError:  # The cut may be within a model.
        return None


def _read_output(subject: Subject, formula: Formula, text: Text) -> Claim:
    claim = Claim(formula.columns)
    if subject.task == "count" and text.peek().strip().isdigit():
        if not (digits := b"".join(text.chunks()).strip()).isdigit():
            raise InputError("its output has more than a number")
        claim.stated_count = from_decimal(digits.decode())
    elif text.is_row_file():
        files = RowFiles([text])
        claim = Claim(files.header.columns)
        claim.add_files(files)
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
