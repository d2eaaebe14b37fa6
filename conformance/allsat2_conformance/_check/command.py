"""`allsat2 check` and `allsat2 conformance`."""

import contextlib
import functools
import itertools
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from allsat2 import Formula, InputError, backends
from allsat2._engine.question import Question
from allsat2._support.errors import printable
from allsat2.cli._options import (
    COUNT,
    Asked,
    format_option,
    formula_options,
    output_option,
    settings_option,
)
from allsat2.cli._supervisor import Session, session
from allsat2_conformance._check.counterexample import write_counterexample
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.random_formulas import random_formula
from allsat2_conformance._check.report import Tally, fault_lines, result_json, results_table
from allsat2_conformance._check.subjects import (
    Runner,
    Subject,
    Task,
    backend_subjects,
    external_subject,
)
from allsat2_conformance._suite.cases import TAGS, load_cases, run_case

_SHRINK_SECONDS = 30
_SUBJECT_OPTIONS = [
    click.option("--backend", metavar="A,B", multiple=True, help="These backends, not all."),
    click.option(
        "--external", metavar="'COMMAND {}'", multiple=True, help="A solver that lists models."
    ),
    click.option("--external-counter", metavar="'COMMAND {}'", multiple=True, help="A counter."),
    click.option(
        "--external-sampler", metavar="'COMMAND {} {n}'", multiple=True, help="A sampler."
    ),
    settings_option,
    click.option(
        "--timeout",
        type=click.FloatRange(0, 1e9, min_open=True),
        default=30,
        metavar="S",
        help="For each run. [default: 30]",
    ),
    format_option("table", "json"),
    output_option,
]


def _subject_options(command: Callable[..., None]) -> Callable[..., None]:
    return functools.reduce(
        lambda wrapped, option: option(wrapped), reversed(_SUBJECT_OPTIONS), command
    )


def _subjects(arguments: dict[str, Any], all_beside_externals: bool) -> list[Subject]:
    """Takes the values of `_subject_options` that name subjects out of `arguments`."""
    tasks: dict[str, Task] = {
        "external": "rows",
        "external_counter": "count",
        "external_sampler": "sample",
    }
    externals = [
        external_subject(command, task)
        for key, task in tasks.items()
        for command in arguments.pop(key)
    ]
    names = [name.strip() for value in arguments.pop("backend") for name in value.split(",")]
    if not names and (all_beside_externals or not externals):
        names = list(backends())
    options = arguments.pop("options")
    own = [subject for name in dict.fromkeys(names) for subject in backend_subjects(name, options)]
    if unused := set(options).difference(*(subject.options for subject in own)):
        raise InputError(f"none of these backends has an option {min(unused)!r}")
    return own + externals


@click.command()
@click.argument("files", nargs=-1)
@click.option("--random", type=COUNT, default=0, metavar="N", help="Check N generated formulas.")
@click.option("--seed", type=COUNT, default=0, metavar="S", help="For --random. [default: 0]")
@click.option(
    "--keep", default=".", metavar="FOLDER", help="Where counterexamples go. [default: .]"
)
@_subject_options
@formula_options
def check(
    files: tuple[str, ...],
    random: int,
    seed: int,
    keep: str,
    timeout: float,
    format: str,
    output: str | None,
    **arguments: Any,
) -> None:
    """Run backends and other solvers on formulas, and say who is right.

    A command runs without a shell. {} stands for the formula's file, which is also its stdin.
    """
    if not files and not random:
        raise click.UsageError("give a FILE, or --random N")
    tally = Tally()
    with (
        session(output, cut_short="the check is incomplete") as run,
        contextlib.closing(Runner(timeout)) as runner,
    ):
        subjects = _subjects(arguments, all_beside_externals=True)
        run.open_output(*files)
        given = [
            (file, run.stops.allowing(_posed, Asked(file, **arguments), run)) for file in files
        ]
        made = (
            (f"random {seed}/{number}", random_formula(seed, number)) for number in range(random)
        )
        shrunk: set[str] = set()
        for number, (name, formula) in enumerate(itertools.chain(given, made)):
            report = functools.partial(_report, run, name)
            results = run.stops.allowing(judge, formula, subjects, runner, report)
            tally.add(results)
            if format == "table" and (number < len(given) or any(r.faults for r in results)):
                run.write(f"{printable(name)}\n{results_table(results)}")
                run.write("".join(map(fault_lines, results)))
            examples = run.stops.allowing(
                _counterexamples, formula, results, runner, Path(keep), shrunk
            )
            run.write(
                _check_json(name, results, examples) if format == "json" else _commands(examples)
            )
        if random and format == "table":
            run.write(tally.table())
        _require_something_judged(tally)
    sys.exit(tally.status)


def _report(run: Session, name: str, text: str) -> None:
    run.report(printable(f"{name}: {text}"))


def _posed(asked: Asked, run: Session) -> Formula:
    """One formula that says it all, as every subject and a counterexample's file can take it."""
    question: Question = asked.question(run)
    units = [[literal] for literal in question.assumptions]
    shown = None if question.projection is None else sorted(question.projection)
    return Formula([*question.formula, *units], question.formula.num_vars, projection=shown)


def _counterexamples(
    formula: Formula, results: list[Result], runner: Runner, folder: Path, shrunk: set[str]
) -> list[dict[str, str]]:
    """One for each backend or command is enough."""
    examples = []
    for result in results:
        if result.faults and result.subject.name not in shrunk:
            shrunk.add(result.subject.name)
            path, command = write_counterexample(formula, result, runner, folder, _SHRINK_SECONDS)
            examples.append({"backend": result.subject.name, "file": str(path), "command": command})
    return examples


def _check_json(name: str, results: list[Result], examples: list[dict[str, str]]) -> str:
    record = {
        "formula": name,
        "results": list(map(result_json, results)),
        "counterexamples": examples,
    }
    return json.dumps(record) + "\n"


def _commands(examples: list[dict[str, str]]) -> str:
    return "".join(f"to see it on a small formula: {printable(e['command'])}\n" for e in examples)


def _require_something_judged(tally: Tally) -> None:
    if tally.judged_nothing:
        raise InputError("everything was skipped, so nothing is known")


@click.command()
@click.option(
    "--without", type=click.Choice(TAGS), multiple=True, help="Skip the cases with this tag."
)
@_subject_options
def conformance(
    without: tuple[str, ...], timeout: float, format: str, output: str | None, **arguments: Any
) -> None:
    """Run the cases with known answers on the installed backends, or on other solvers."""
    tally = Tally()
    with (
        session(output, cut_short="the suite is incomplete") as run,
        contextlib.closing(Runner(timeout)) as runner,
    ):
        subjects = _subjects(arguments, all_beside_externals=False)
        run.open_output()
        for case in load_cases():
            run.report(case.name)
            results = run.stops.allowing(run_case, case, subjects, runner, without)
            tally.add(results)
            if format == "json":
                run.write(
                    json.dumps({"case": case.name, "results": list(map(result_json, results))})
                    + "\n"
                )
            elif lines := "".join(fault_lines(result, f"{case.name}: ") for result in results):
                run.write(lines)
        if format == "table":
            run.write(tally.table())
        _require_something_judged(tally)
    sys.exit(tally.status)
