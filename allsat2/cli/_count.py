"""`allsat2 count`."""

from typing import TYPE_CHECKING, Any

import click

from allsat2._engine.population import Population
from allsat2._io.format import json_line
from allsat2._support.digits import fraction_text, log10_of, to_decimal
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._supervisor import Supervisor, supervised

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table


@click.command()
@click.option("--by-size", is_flag=True, help="A line SIZE COUNT for each size that occurs.")
@_options.format_option("plain", "json", "competition")
@_options.output_option
@_options.timeout_option
@_options.jobs_option
@_options.dask_option
@_options.weight_options
@_options.population_options
def count(
    by_size: bool, format: str, output: str | None, timeout: float | None, **values: Any
) -> None:
    """Count the models exactly, without listing them.

    FILE is a formula, a saved space or a row file. With weights, the count is their sum, as a
    fraction.

    \b
    Formats:
      plain        the number alone
      json         an object with the count as text, the backend and a guarantee
      competition  the lines of the Model Counting Competition

    \b
    Examples:
      allsat2 count formula.cnf --assume=motor,-bell
      allsat2 count edges.csv --graph independent-sets --by-size
    """
    arguments = Arguments(**values)
    if by_size and format == "competition":
        raise click.UsageError("the format competition has no counts by size")

    def answer(run: Supervisor) -> str:
        population = arguments.population(run, None if by_size else "total")
        return (_by_size if by_size else _total)(
            population, arguments.weights_of(population), format
        )

    with supervised(output, timeout, cut_short="there is no count") as run:
        sink = run.open_output(*arguments.files)
        try:
            text = run.stops.allowing(answer, run)
        except (KeyboardInterrupt, TimeoutError, MemoryError):
            if format == "competition" and not sink.holds_old_content:
                run.write("s UNKNOWN\n")
            raise
        run.write(text)


def _total(population: Population, weights: "Table | None", format: str) -> str:
    number, backend, guarantee = population.total(weights)
    if format == "json":
        record = {"count": fraction_text(number), "backend": backend, "guarantee": guarantee}
        return json_line(record).decode()
    if format == "plain":
        return fraction_text(number) + "\n"
    if population.is_incomplete:
        return f"s UNKNOWN\nc o the rows are incomplete; they count {fraction_text(number)}\n"
    task, exact, has_models = "mc", f"int {fraction_text(number)}", number != 0
    if weights is not None:
        above = fraction_text(number.numerator)
        task, exact = "wmc", f"frac {above}/{to_decimal(number.denominator)}"
        has_models = has_models or population.count().value > 0
    kind = f"c s type {'p' * population.is_projected}{task}"
    if population.is_selected:
        kind = "c o only the selected models are counted, which is no task of the competition"
    return (
        f"s {'SATISFIABLE' if has_models else 'UNSATISFIABLE'}\n"
        f"{kind}\n"
        f"c s {'neg' * (number < 0)}log10-estimate {log10_of(number):.15g}\n"
        f"c s exact arb {exact}\n"
    )


def _by_size(population: Population, weights: "Table | None", format: str) -> str:
    counts, backend, guarantee = population.by_size(weights)
    texts = {size: fraction_text(number) for size, number in counts.items()}
    if format == "plain":
        return "".join(f"{size} {text}\n" for size, text in texts.items())
    record = {"count": fraction_text(sum(counts.values())), "backend": backend}
    return json_line(record | {"guarantee": guarantee, "by_size": texts}).decode()
