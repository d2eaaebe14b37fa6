"""`allsat2 sample`."""

from collections.abc import Iterator
from typing import Any

import click

from allsat2._io.formats import name_lines
from allsat2.cli import _options
from allsat2.cli._asked import Asked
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
    """Draw models exactly uniformly, from a formula or a row file."""
    asked = Asked(**arguments)

    def pieces(run: Supervisor) -> Iterator[bytes]:
        population = asked.population(run, is_for_a_sample=True)
        names = population.names
        for block in population.sample(n, seed, distinct):
            yield from name_lines(block, names) if format == "names" else block.model_lines()

    with supervised(output, timeout, cut_short="the sample is incomplete") as run:
        run.open_output(asked.file)
        _write_models(pieces(run), n, run)


def _write_models(pieces: Iterator[bytes], n: int, run: Supervisor) -> None:
    written = 0
    try:
        while (piece := run.stops.allowing(next, pieces, None)) is not None:
            run.write(piece)
            written += piece.count(b"\n")
            run.report(f"{written:,} of {n:,} models")
    except (KeyboardInterrupt, TimeoutError, MemoryError):
        if written:
            run.write(f"c incomplete: {written} of {n} models\n")
        raise
    run.write(b"")  # An empty sample too replaces the -o file.
