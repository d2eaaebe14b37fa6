"""What can be put to the test: a backend in a child process, or any command."""

from __future__ import annotations

import shlex
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias

import allsat2
from allsat2 import BackendError, Formula, InputError, TooFewModelsError, UnsupportedError
from allsat2._io.row_files import is_row_file, open_rows
from allsat2._io.text import Text
from allsat2._support.deadline import Deadline
from allsat2._support.digits import from_decimal
from allsat2._types.row import columns
from allsat2.plugin._dispatch import backend_named, load
from allsat2.plugin._process import Worker, describe_ending, kill_group
from allsat2_conformance._verify.claim import Claim, OutsideProjectionError

Task: TypeAlias = Literal["rows", "wildcards", "count", "sample"]

SAMPLE_SIZE = 3000
_MOST_SYMBOLS = 400_000_000
_MOST_ROWS = 2_000_000
_MOST_OUTPUT_BYTES = 1 << 29
# SAT solvers end with 10, 20 or 30 when all is well.
_GOOD_ENDINGS = (0, 10, 20, 30)
_WAYS: dict[Task, set[str]] = {
    "rows": {"rows"},
    "wildcards": {"wildcards"},
    "count": {"count", "compile"},
    "sample": {"sample", "compile", "draw"},
}


class SkippedError(allsat2.AllSatError):
    """The subject was not judged; the message says why."""


@dataclass(frozen=True)
class Subject:
    name: str
    task: Task
    is_external: bool = False
    capabilities: frozenset[str] = frozenset()
    options: dict[str, str] = field(default_factory=dict)

    @property
    def flags(self) -> list[str]:
        """The arguments of `allsat2 check` that run it again."""
        if self.is_external:
            suffix = {"count": "-counter", "sample": "-sampler"}.get(self.task, "")
            return ["--backend", "aii,blocking", f"--external{suffix}", self.name]
        return ["--backend", self.name, *(f"--option={k}={v}" for k, v in self.options.items())]


def backend_subjects(name: str, options: dict[str, str]) -> Iterator[Subject]:
    backend = backend_named(name)
    own = {key: value for key, value in options.items() if key in backend.options}
    for task, ways in _WAYS.items():
        if ways.intersection(backend.capabilities):
            yield Subject(name, task, False, frozenset(backend.capabilities), own)


def external_subject(command: str, task: Task) -> Subject:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot split the command {command!r}: {error}") from None
    if not words or shutil.which(words[0]) is None:
        raise InputError(f"cannot find the program of the command {command!r}")
    return Subject(command, task, is_external=True)


class Runner:
    """Gets answers within a time limit. A crash raises BackendError, a hang TimeLimitError."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._worker = Worker()

    def close(self) -> None:
        self._worker.close()

    def answer(self, subject: Subject, formula: Formula) -> tuple[Claim, float]:
        """A count comes as the claim's `stated_count`. The second value is the time taken."""
        if subject.is_external:
            return _run_command(subject, formula, Deadline(self.seconds).check)
        # Starting the child and importing the backend are not its work.
        self._worker.call(Deadline(self.seconds + 30).check, _load_backend, subject.name)
        return self._worker.call(Deadline(self.seconds).check, _run_backend, subject, formula)


def _load_backend(name: str) -> None:
    try:
        if name != "auto":
            load(backend_named(name))
    except BackendError as error:
        raise SkippedError(str(error)) from None


def _run_backend(subject: Subject, formula: Formula) -> tuple[Claim, float]:
    claim = Claim(columns(formula.projection, formula.num_vars))
    name, options = subject.name, subject.options
    start = time.perf_counter()
    try:
        if subject.task == "count":
            claim.stated_count = allsat2.count(formula, backend=name, options=options)
        elif subject.task == "sample":
            models = allsat2.sample(formula, sample_size(formula), 0, backend=name, options=options)
            claim.patterns = ["".join(["01"[literal > 0] for literal in model]) for model in models]
        else:
            limit = min(_MOST_ROWS, _MOST_SYMBOLS // (1 + len(claim.variables)))
            wildcards = subject.task == "wildcards"
            claim.add_rows(
                allsat2.solve(
                    formula, backend=name, wildcards=wildcards, limit=limit, options=options
                )
            )
            if claim.incomplete:
                raise SkippedError(f"it has over {limit:,} rows")
    except UnsupportedError as error:
        raise SkippedError(str(error).removeprefix(f"{name} cannot take this problem: ")) from None
    except TooFewModelsError:
        pass
    return claim, time.perf_counter() - start


def sample_size(formula: Formula) -> int:
    return max(1, min(SAMPLE_SIZE, 10_000_000 // (1 + formula.num_vars)))


def _run_command(
    subject: Subject, formula: Formula, check: Callable[[], None]
) -> tuple[Claim, float]:
    with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
        cnf, output, errors = (Path(folder, name) for name in ("formula.cnf", "output", "errors"))
        cnf.write_text(formula.to_dimacs())
        words = shlex.split(subject.name)
        words = [
            word.replace("{}", str(cnf)).replace("{n}", str(sample_size(formula))) for word in words
        ]
        start = time.perf_counter()
        with cnf.open("rb") as stdin, output.open("wb") as stdout, errors.open("wb") as stderr:
            child = subprocess.Popen(
                words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
            )
        try:
            while (status := child.poll()) is None:
                check()
                if output.stat().st_size + errors.stat().st_size > _MOST_OUTPUT_BYTES:
                    raise SkippedError(f"it printed over {_MOST_OUTPUT_BYTES >> 20} MiB")
                time.sleep(0.004)
        finally:
            kill_group(child)
        seconds = time.perf_counter() - start
        if status not in _GOOD_ENDINGS:
            last_words = errors.read_text(errors="replace").strip().rpartition("\n")[2][:200]
            raise BackendError(
                f"it ended with {describe_ending(status)}: {last_words}".rstrip(": ")
            )
        with output.open("rb") as printed:
            return _read_output(subject, formula, Text(printed, "its output")), seconds


def _read_output(subject: Subject, formula: Formula, text: Text) -> Claim:
    claim = Claim(columns(formula.projection, formula.num_vars))
    if subject.task == "count" and text.peek().strip().isdigit():
        claim.stated_count = from_decimal(b"".join(text.chunks()).strip().decode())
    elif is_row_file(text):
        stream = open_rows(text, warn_if_incomplete=False)
        claim.variables = columns(stream.header.variables, stream.header.num_vars)
        claim.add_rows(stream)
    else:
        try:
            claim.add_lines(text, formula.num_vars)
        except OutsideProjectionError:
            raise SkippedError("it ignores the projection") from None
    if set(claim.variables) != set(columns(formula.projection, formula.num_vars)):
        raise InputError("its rows are over other variables")
    if subject.task == "count" and claim.stated_count is None:
        raise InputError("its output has no count")
    return claim
