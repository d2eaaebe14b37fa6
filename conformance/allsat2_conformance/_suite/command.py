"""`allsat2 conformance`."""

import contextlib
import json
import sys
from typing import Any

import click

from allsat2.cli.toolkit import session
from allsat2_conformance._check.report import Scoreboard, fault_lines, result_json
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import subject_options, take_subjects
from allsat2_conformance._suite.cases import TAGS, load_cases, run_case


@click.command()
@click.option(
    "--without", type=click.Choice(TAGS), multiple=True, help="Skip the cases with this tag."
)
@subject_options
def conformance(
    without: tuple[str, ...], timeout: float, format: str, output: str | None, **arguments: Any
) -> None:
    """Run the cases with known answers on the installed backends, or on other solvers."""
    scores = Scoreboard()
    with (
        session(output=output, cut_short="the suite is incomplete") as run,
        contextlib.closing(Runner(timeout)) as runner,
    ):
        subjects = take_subjects(arguments, all_beside_externals=False)
        for case in load_cases():
            run.report(case.name)
            results = run.stoppable(run_case, case, subjects, runner, without)
            scores.add(results)
            if format == "json":
                record = {"case": case.name, "results": list(map(result_json, results))}
                run.write(json.dumps(record) + "\n")
            elif lines := "".join(fault_lines(result, f"{case.name}: ") for result in results):
                run.write(lines)
        if format == "table":
            run.write(scores.table())
        scores.require_something_judged()
    sys.exit(scores.status)
