"""Turns a fault into a small file, with the command that shows it again."""

import itertools
import re
import shlex
from pathlib import Path

from allsat2 import Formula
from allsat2.cli.toolkit import printable
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.shrink import shrink
from allsat2_conformance._check.subjects import Subject

_SHRINK_SECONDS = 30


def write_counterexample(
    formula: Formula, result: Result, runner: Runner, folder: Path
) -> tuple[Path, str]:
    """The file, which is always a new one, and the command."""
    subject = result.subject
    kinds = {fault.kind for fault in result.faults}
    # A count or a sample of a formula too large to try out needs rows to be measured against.
    needs_rows = subject.task in ("count", "sample")
    subjects = [subject, Subject("auto", "rows")] if needs_rows else [subject]

    def still_fails(candidate: Formula) -> bool:
        return any(fault.kind in kinds for fault in judge(candidate, subjects, runner)[0].faults)

    small = shrink(formula, still_fails, _SHRINK_SECONDS)
    stem = re.sub(r"\W+", "-", Path(shlex.split(subject.name)[0]).name)
    folder.mkdir(parents=True, exist_ok=True)
    names = (f"counterexample-{stem}-{number}.cnf" for number in itertools.count(1))
    path = next(folder / name for name in names if not (folder / name).exists())
    command = shlex.join(["allsat2", "check", str(path), *subject.flags])
    with path.open("x", encoding="utf-8") as file:
        file.write(f"c {printable(command)}\n{small.to_dimacs()}")
    return path, command
