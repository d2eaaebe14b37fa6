"""`allsat2 marginals`."""

import csv
import functools
import io
import math
from collections.abc import Iterator
from typing import Any

import click

from allsat2._engine.population import Population
from allsat2._io.format import json_line
from allsat2._io.model_formats import spreadsheet_text
from allsat2._support.digits import (
    approximate,
    approximate_fraction,
    approximate_power,
    fraction_text,
)
from allsat2._support.errors import InputError, printable
from allsat2._types.marginals import Marginals, WeightedMarginals
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._supervisor import supervised

# A table shows only a few digits. Beyond so many bits in all, it does without the exact counts.
_MOST_EXACT_BITS = 1 << 24


@click.command()
@_options.format_option("table", "csv", "json")
@_options.output_option
@_options.timeout_option
@_options.weight_options
@_options.population_options
def marginals(format: str, output: str | None, timeout: float | None, **values: Any) -> None:
    """Say for each variable in how many of the models it is true.

    FILE is a formula, a saved space or a row file.

    \b
    Formats, with the share and the number of models for each variable:
      table  for people, rounded
      csv    with exact numbers, under titles
      json   the same as one object, with the count

    \b
    Example:
      allsat2 marginals formula.cnf --assume=motor
    """
    arguments = Arguments(**values)
    as_text = {"table": _as_table, "csv": _as_csv, "json": _as_json}[format]
    with supervised(output, timeout, cut_short="there are no marginals") as run:
        run.open_output(*arguments.files)
        population = run.stops.allowing(arguments.population, run)
        found = run.stops.allowing(lambda: population.marginals(arguments.weights_of(population)))
        if not found.count():
            run.status.say(run.without_models)
        run.write(run.stops.allowing(as_text, population, found))


def _fields(found: Marginals) -> tuple[str, ...]:
    return (
        "variable",
        "name",
        "weight" if isinstance(found, WeightedMarginals) else "models",
        "share",
    )


def _exact_text(found: Marginals, number: int) -> str:
    return fraction_text(number * found.unit if isinstance(found, WeightedMarginals) else number)


def _short_text(found: Marginals, number: int) -> str:
    if isinstance(found, WeightedMarginals):
        return approximate_fraction(number * found.unit)
    return approximate(number)


def _share(ones: int, count: int) -> float:
    try:
        return ones / count
    except OverflowError:
        raise InputError("the weights so nearly cancel that a share is too large to show") from None


def _as_table(population: Population, found: Marginals) -> str:
    count, is_weighted = found.count(), isinstance(found, WeightedMarginals)
    if not count:
        return ""
    is_small = count.bit_length() * len(population.columns) <= _MOST_EXACT_BITS
    texts = _exact(found) if is_small or is_weighted else _rounded(found)
    shares, models = zip(("share", _fields(found)[2]), *texts, strict=True)
    variables = ["variable", *map(str, population.columns)]
    names = [printable(str(population.names.get(v, ""))) for v in population.columns]
    names.insert(0, "name" if any(names) else "")
    numbers = variables, shares, models
    template = "".join(f"%{max(map(len, column))}s  " for column in numbers) + "%s"
    table = [(template % line).rstrip() for line in zip(*numbers, names, strict=True)]
    total = "of 1 model" if count == 1 else f"of {approximate(count)} models"
    if is_weighted:
        total = f"of a total weight of {_short_text(found, count)}"
    return "\n".join([*table, total, ""])


def _exact(found: Marginals) -> Iterator[tuple[str, str]]:
    """For each variable, the texts of its share and of its models."""
    count = found.count()
    for ones in found.true_counts():
        yield _share_text(_share(ones, count), ones in (0, count)), _short_text(found, ones)


def _rounded(found: Marginals) -> Iterator[tuple[str, str]]:
    log_count = math.log2(found.count())

    @functools.cache
    def texts(shares: tuple[float, float]) -> tuple[str, str]:
        _, one = shares
        return _share_text(2**one, -math.inf in shares), approximate_power(log_count + one)

    return map(texts, found.log_shares())


def _share_text(share: float, is_forced: bool) -> str:
    """Only a variable that is forced shows as 0 or 1."""
    if is_forced:
        return f"{abs(share):.0f}"
    text = f"{share:.6f}"
    if not 0 <= share <= 1:  # by negative weights
        return text
    return {"0.000000": "<0.000001", "1.000000": ">0.999999"}.get(text, text)


def _entries(
    population: Population, found: Marginals
) -> Iterator[tuple[int, str | None, str, float]]:
    """The `_fields` of each variable. Without models there are no shares, and so no entries."""
    count, names = found.count(), population.names
    if count:
        for v, ones in zip(population.columns, found.true_counts(), strict=True):
            name = str(names[v]) if v in names else None
            yield v, name, _exact_text(found, ones), _share(ones, count)


def _as_csv(population: Population, found: Marginals) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_fields(found))
    for variable, name, models, share in _entries(population, found):
        writer.writerow([variable, spreadsheet_text(name or ""), models, share])
    return text.getvalue()


def _as_json(population: Population, found: Marginals) -> str:
    fields = _fields(found)
    records = [dict(zip(fields, entry, strict=True)) for entry in _entries(population, found)]
    answer = {"count": _exact_text(found, found.count()), "marginals": records}
    return json_line(answer).decode()
