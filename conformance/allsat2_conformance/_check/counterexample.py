"""Shrinks a formula while its fault stays, and saves it with the command that shows the fault."""

import itertools
import re
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from allsat2 import Formula
from allsat2.cli.toolkit import printable
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import Subject, join_command, split_command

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

    small = _shrink(formula, still_fails)
    stem = re.sub(r"\W+", "-", Path(split_command(subject.name)[0]).name)
    folder.mkdir(parents=True, exist_ok=True)
    names = (f"counterexample-{stem}-{number}.cnf" for number in itertools.count(1))
    path = next(folder / name for name in names if not (folder / name).exists())
    command = join_command(["allsat2", "check", str(path), *subject.flags])
    with path.open("x", encoding="utf-8") as file:
        file.write(f"c {printable(command)}\n{small.to_dimacs()}")
    return path, command


def _shrink(formula: Formula, still_fails: Callable[[Formula], bool]) -> Formula:
    end = time.monotonic() + _SHRINK_SECONDS

    def smaller() -> Iterator[Formula]:
        """Without the projection, some variables, some clauses, or one literal.

        Each is made from `formula` as it is by then, so a round goes on after a success.
        """
        yield Formula(formula, formula.num_vars)
        for span in _halving(formula.num_vars):
            for first in range(formula.num_vars - span + 1, 0, -span):
                yield _without_variables(formula, range(first, first + span))
        for span in _halving(len(formula)):
            for first in range(len(formula) - span, -1, -span):
                clauses = list(formula)
                yield _like(formula, clauses[:first] + clauses[first + span :])
        for index in range(len(formula)):
            for literal in list(formula)[index]:
                clauses = list(formula)
                clauses[index] = [other for other in clauses[index] if other != literal]
                yield _like(formula, clauses)

    before = None
    while before != formula:
        before = formula
        for candidate in smaller():
            if time.monotonic() >= end:
                return formula
            if candidate != formula and still_fails(candidate):
                formula = candidate
    return formula


def _halving(size: int) -> Iterator[int]:
    while size > 0:
        yield (size + 1) // 2
        size = size // 2 if size > 2 else 0


def _like(formula: Formula, clauses: list[list[int]]) -> Formula:
    return Formula(clauses, formula.num_vars, projection=formula.projection)


def _without_variables(formula: Formula, gone: range) -> Formula:
    """Their clauses go too, and the other variables close ranks."""
    kept = [variable for variable in range(1, formula.num_vars + 1) if variable not in gone]
    image = {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    clauses = [[image[x] for x in clause] for clause in formula if all(x in image for x in clause)]
    shown = [image[v] for v in formula.columns if v in image]
    return Formula(clauses, len(kept), projection=None if formula.projection is None else shown)
