"""`allsat2 conformance`."""

import contextlib
import json
import os
import sys
from typing import Any

import click

from allsat2.cli.toolkit import session
from allsat2_conformance._check.report import Scoreboard, fault_lines, result_json
from allsat2_conformance._check.subjects import Subject, subject_options, take_subjects
from allsat2_conformance._suite.cases import TAGS, load_cases
from allsat2_conformance._suite.lanes import run_cases

_MOST_LANES = 4


@click.command()
@click.option(
    "--without",
    type=click.Choice(TAGS),
    metavar="TAG",
    multiple=True,
    help=f"Skip the cases with this tag: {', '.join(TAGS)}.",
)
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(1, 64),
    metavar="N",
    help=f"Cases at once. [default: the cores, up to {_MOST_LANES}; with other solvers, 1]",
)
@subject_options
def conformance(
    without: tuple[str, ...],
    jobs: int | None,
    timeout: float,
    format: str,
    output: str | None,
    **arguments: Any,
) -> None:
    """Run the cases with known answers on solvers.

    They are the installed backends, or the programs that you name.

    \b
    Formats:
      table  the results and the faults, for people
      json   an object on a line for each case

    \b
    Example:
      allsat2 conformance --backend blocking
    """
    scores = Scoreboard()
    with session(output=output, cut_short="the suite is incomplete") as run:
        subjects, cases = take_subjects(arguments, is_for_the_suite=True), load_cases()
        lanes = jobs or _usual_lanes(subjects)
        with contextlib.closing(run_cases(cases, subjects, without, timeout, lanes)) as answers:
            for case in cases:
                run.report(case.name)
                results = run.stoppable(next, answers)
                scores.add(results)
                if format == "json":
                    record = {"case": case.name, "results": list(map(result_json, results))}
                    run.write(json.dumps(record) + "\n")
                elif lines := "".join(fault_lines(one, f"{case.name}: ") for one in results):
                    run.write(lines)
        if format == "table":
            run.write(scores.table())
        scores.require_something_judged()
    sys.exit(scores.status)


def _usual_lanes(subjects: list[Subject]) -> int:
    if any(subject.is_external for subject in subjects):
        return 1  # Another solver may keep files under fixed names.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_LANES)
