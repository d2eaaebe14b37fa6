"""`allsat2 sample`."""

from collections.abc import Iterable
from typing import Any

import click

from allsat2._io.format import Format
from allsat2._support.errors import TooFewModelsError
from allsat2._types.block import Block
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._format_help import explaining_formats
from allsat2.cli._model_lines import format_for, write_models
from allsat2.cli._options import COUNT
from allsat2.cli._supervisor import supervised


@click.command()
@click.option("-n", type=COUNT, default=1, metavar="N", help="How many models. [default: 1]")
@click.option("--seed", type=COUNT, metavar="S", help="Makes the sample repeatable.")
@click.option("--distinct", is_flag=True, help="No model twice.")
@_options.format_option("models", "names", "csv", "json")
@_options.output_option
@_options.timeout_option
@_options.jobs_option
@_options.weight_options
@_options.population_options
@explaining_formats
def sample(
    n: int,
    seed: int | None,
    distinct: bool,
    format: str,
    output: str | None,
    timeout: float | None,
    **values: Any,
) -> None:
    """Draw models exactly uniformly, or by weight.

    FILE is a formula, a saved space or a row file.

    \b
    Formats, with a line for each model:
    {model_formats}

    \b
    Example:
      allsat2 sample formula.cnf -n 1000 --seed 1 --format csv -o sample.csv
    """
    arguments = Arguments(**values)

    def draw() -> tuple[Format, Iterable[Block]]:
        population = arguments.population(run, "sample")
        blocks: Iterable[Block] = []
        try:
            blocks = population.sample(n, seed, distinct, arguments.weights_of(population))
        except TooFewModelsError as error:
            if error.count:
                raise
            run.status.say(run.without_models)  # csv and json still get their frame.
        return format_for(format, population, run), blocks

    with supervised(output, timeout, cut_short="the sample is incomplete") as run:
        run.open_output(*arguments.files)
        write_models(draw, n, run)
