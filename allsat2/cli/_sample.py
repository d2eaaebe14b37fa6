"""`allsat2 sample`."""

from collections.abc import Iterator
from typing import Any

import click

from allsat2._io.formats import name_lines
from allsat2.cli import _options
from allsat2.cli._asked import Asked
from allsat2.cli._model_lines import write_models
from allsat2.cli._options import COUNT
from allsat2.cli._supervisor import Supervisor, supervised


@click.command()
@click.option("-n", type=COUNT, default=1, metavar="N", help="How many models. [default: 1]")
@click.option("--seed", type=COUNT, metavar="S", help="Makes the sample repeatable.")
@click.option("--distinct", is_flag=True, help="No model twice.")
@_options.format_option("models", "names")
@_options.output_option
@_options.timeout_option
@_options.jobs_option
@_options.weight_options
@_options.population_options
def sample(
    n: int,
    seed: int | None,
    distinct: bool,
    format: str,
    output: str | None,
    timeout: float | None,
    **arguments: Any,
) -> None:
    """Draw models exactly uniformly, or by weight.

    FILE is a formula, a saved space or a row file.
    """
    asked = Asked(**arguments)

    def pieces(run: Supervisor) -> Iterator[bytes]:
        population = asked.population(run, is_for_a_sample=True)
        names = population.names
        for block in population.sample(n, seed, distinct, asked.weights_of(population)):
            yield from name_lines(block, names) if format == "names" else block.model_lines()

    with supervised(output, timeout, cut_short="the sample is incomplete") as run:
        run.open_output(*asked.files)
        write_models(pieces(run), n, run)
