"""`allsat2 check`."""

import contextlib
import itertools
import json
import sys
import warnings
from collections.abc import Container
from pathlib import Path
from typing import Any

import click

from allsat2 import AllSatWarning, Formula
from allsat2.cli.toolkit import Question, files_argument, formula_options, printable, session
from allsat2_conformance._check.counterexample import write_counterexample
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.random_formulas import random_formula
from allsat2_conformance._check.report import Scoreboard, fault_lines, result_json, results_table
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import subject_options, take_subjects

_COUNT = click.IntRange(min=0)


@click.command()
@files_argument("[FILES]...")
@click.option("--random", type=_COUNT, default=0, metavar="N", help="Check N generated formulas.")
@click.option("--seed", type=_COUNT, default=0, metavar="S", help="For --random. [default: 0]")
@click.option(
    "--keep", default=".", metavar="FOLDER", help="Where counterexamples go. [default: .]"
)
@subject_options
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
    """Run solvers on formulas, and say who is right.

    They are the backends, and other programs. Such a command runs without a shell. {} stands for
    the formula's file, which is also its stdin.

    \b
    Formats:
      table  the results and the faults, for people
      json   an object on a line for each formula

    \b
    Example:
      allsat2 check formula.cnf --external 'picosat --all {}'
    """
    if not files and not random:
        raise click.UsageError("give a FILE, or --random N")
    scores = Scoreboard()
    with (
        session(*files, output=output, cut_short="the check is incomplete") as run,
        contextlib.closing(Runner(timeout)) as runner,
    ):
        subjects = take_subjects(arguments, is_for_the_suite=False)
        _warn_of_idle_options(arguments, has_files=bool(files), has_random=bool(random))
        asked = run.ask_each(files, **arguments)
        given = [(file, run.stoppable(_posed, question)) for file, question in asked]
        made = ((f"random {seed}/{n}", random_formula(seed, n)) for n in range(random))
        shrunk: set[str] = set()
        for number, (name, formula) in enumerate(itertools.chain(given, made)):
            results = run.stoppable(judge, formula, subjects, runner, run.report, name)
            scores.add(results)
            if format == "table" and (number < len(given) or any(r.faults for r in results)):
                run.write(f"{printable(name)}\n{results_table(results)}")
                run.write("".join(map(fault_lines, results)))
            examples = run.stoppable(_counterexamples, formula, results, runner, Path(keep), shrunk)
            if format == "json":
                record = {"formula": name, "results": list(map(result_json, results))}
                run.write(json.dumps(record | {"counterexamples": examples}) + "\n")
            else:
                commands = (printable(example["command"]) for example in examples)
                run.write("".join(f"to see it on a small formula: {line}\n" for line in commands))
        if random and format == "table":
            run.write(scores.table())
        scores.require_something_judged()
    sys.exit(scores.status)


def _warn_of_idle_options(for_files: Container[str], has_files: bool, has_random: bool) -> None:
    context = click.get_current_context()
    for option in context.command.params:
        name = option.name or ""
        if context.get_parameter_source(name) is not click.core.ParameterSource.COMMANDLINE:
            continue
        if name == "seed" and not has_random:
            why = "it is for --random"
        elif (name in for_files or not option.expose_value) and not has_files:
            why = "it is for a FILE, not for the formulas of --random"
        else:
            continue
        warnings.warn(f"{option.opts[0]} has no effect: {why}", AllSatWarning, stacklevel=1)


def _posed(question: Question) -> Formula:
    """One formula that says it all, as every subject and a counterexample's file can take it."""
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
            path, command = write_counterexample(formula, result, runner, folder)
            examples.append({"backend": result.subject.name, "file": str(path), "command": command})
    return examples
