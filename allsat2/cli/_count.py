"""`allsat2 count`."""

import json
import math
from typing import Any

import click

from allsat2._engine.population import Population
from allsat2._support.digits import to_decimal
from allsat2.cli import _options
from allsat2.cli._asked import Asked
from allsat2.cli._supervisor import supervised


@click.command()
@_options.format_option("plain", "json", "competition")
@_options.output_option
@_options.timeout_option
@_options.jobs_option
@_options.dask_option
@_options.population_options
def count(format: str, output: str | None, timeout: float | None, **arguments: Any) -> None:
    """Count the models exactly, without listing them.

    FILE is a formula or a row file.
    """
    asked = Asked(**arguments)
    with supervised(output, timeout, cut_short="there is no count") as run:
        run.open_output(asked.file)
        run.write(run.stops.allowing(lambda: _answer(asked.population(run), format)))


def _answer(population: Population, format: str) -> str:
    number, backend = population.count()
    digits = to_decimal(number)
    if format == "json":
        return json.dumps({"count": digits, "backend": backend}, separators=(",", ":")) + "\n"
    if format == "plain":
        return digits + "\n"
    return (
        f"s {'SATISFIABLE' if number else 'UNSATISFIABLE'}\n"
        f"c s type {'pmc' if population.is_projected else 'mc'}\n"
        f"c s log10-estimate {math.log10(number) if number else -math.inf:.15g}\n"
        f"c s exact arb int {digits}\n"
    )
