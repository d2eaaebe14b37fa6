"""`allsat2 compile`."""

import sys
from typing import Any

import click

from allsat2._support.digits import approximate
from allsat2._support.errors import InputError, warn_of_no_effect
from allsat2._types.formula import weight_lines_of
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._supervisor import Supervisor, supervised


@click.command()
@_options.format_option("allsat2", "d4")
@_options.output_option
@_options.timeout_option
@_options.population_options
def compile(format: str, output: str | None, timeout: float | None, **values: Any) -> None:
    """Search once, and save the result for later questions.

    \b
    Formats:
      allsat2  a saved space, which can stand for FILE in every command
      d4       a d-DNNF as d4 writes it, for other tools

    \b
    Example:
      allsat2 compile formula.cnf -o formula.space
      allsat2 count formula.space --assume=motor
    """
    arguments = Arguments(**values)
    if format == "allsat2" and output in (None, "-") and sys.stdout and sys.stdout.isatty():
        raise click.UsageError("a saved space is binary; name a file for it with -o")

    def saved(run: Supervisor) -> tuple[bytes, str]:
        population = arguments.population(run)
        if arguments.ignore_weights and weight_lines_of(population.formula):
            warn_of_no_effect("--ignore-weights", "a saved space keeps its weights")
        compiled, check = population.compiled(), population.check
        if format == "allsat2":
            data = compiled.to_bytes(check)
        elif compiled.header.size is None:
            data = compiled.for_storing(check).d4_text(check)
        else:
            raise InputError("the format d4 cannot hold a selection by size")
        models = approximate(compiled.count(check)) if run.status.enabled else ""
        return data, f"saved {models} models of {len(population.columns):,} variables"

    with supervised(output, timeout, cut_short="nothing is saved") as run:
        run.open_output(arguments.file)
        data, summary = run.stops.allowing(saved, run)
        run.write(data)
        if run.status.enabled:
            run.status.say(summary)
