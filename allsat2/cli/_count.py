"""`allsat2 count`."""

from typing import TYPE_CHECKING, Any

import click

from allsat2._engine.population import Population
from allsat2._io.format import json_line
from allsat2._support.digits import fraction_text, log10_of, rounded_text, to_decimal
from allsat2._types.answer import Answer
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._supervisor import Supervisor, supervised

if TYPE_CHECKING:
    from fractions import Fraction

    from allsat2._engine.weighing import Table

_LONGEST_READABLE = 8  # characters of a fraction


@click.command()
@click.option("--by-size", is_flag=True, help="A line SIZE COUNT for each size that occurs.")
@_options.format_option("plain", "decimal", "json", "competition")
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
      decimal      the same, rounded to 17 digits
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
        style = "terminal" if format == "plain" and run.writes_to_a_terminal else format
        text_of = _by_size if by_size else _total
        return text_of(population, arguments.weights_of(population), style)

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
    answer = population.total(weights)
    number = answer.value
    if format == "json":
        return json_line(_record(answer)).decode()
    if format != "competition":
        return _text(number, format) + "\n"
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
    answer = population.by_size(weights)
    counts = answer.value
    texts = {size: _text(number, format) for size, number in counts.items()}
    if format != "json":
        return "".join(f"{size} {text}\n" for size, text in texts.items())
    record = _record(answer._replace(value=sum(counts.values())))
    return json_line(record | {"by_size": texts}).decode()


def _text(number: "int | Fraction", format: str) -> str:
    if format == "decimal":
        return rounded_text(number)
    text = fraction_text(number)
    if format == "terminal" and number.denominator > 1 and len(text) > _LONGEST_READABLE:
        text += f" (about {rounded_text(number)})"
    return text


def _record(answer: Answer) -> dict[str, Any]:
    number, backend, guarantee = answer
    decimal = {"decimal": rounded_text(number)} if number.denominator > 1 else {}
    return {"count": fraction_text(number), **decimal, "backend": backend, "guarantee": guarantee}
