"""`allsat2 marginals`."""

import csv
import io
import json
from typing import Any, NamedTuple

import click

from allsat2._engine.answers import answer_space
from allsat2._engine.question import Question
from allsat2._support.digits import approximate, to_decimal
from allsat2._support.errors import TooFewModelsError, printable
from allsat2.cli._options import (
    Asked,
    format_option,
    output_option,
    question_options,
    timeout_option,
)
from allsat2.cli._supervisor import session


class _Marginal(NamedTuple):
    variable: int
    name: str | None
    models: int
    share: float


@click.command()
@format_option("table", "csv", "json")
@output_option
@timeout_option
@question_options
def marginals(format: str, output: str | None, timeout: float | None, **arguments: Any) -> None:
    """Say for each variable in how many of the models it is true."""
    asked = Asked(**arguments)
    with session(output, timeout, cut_short="there are no marginals") as run:
        run.open_output(asked.file)
        run.write(run.stops.allowing(lambda: _describe_marginals(asked.question(run), format)))


def _describe_marginals(question: Question, format: str) -> str:
    space = answer_space(question)
    if not space:
        raise TooFewModelsError(0)
    entries = [
        _Marginal(v, str(space.names[v]) if v in space.names else None, ones, ones / space.count)
        for v, ones in space.true_counts().items()
    ]
    return {"table": _as_table, "csv": _as_csv, "json": _as_json}[format](entries, space.count)


def _as_table(entries: list[_Marginal], count: int) -> str:
    lines = [["variable", "share", "models", "name" * any(entry.name for entry in entries)]]
    lines += [
        [str(variable), _share_text(models, count), approximate(models), printable(name or "")]
        for variable, name, models, _ in entries
    ]
    widths = [max(len(line[column]) for line in lines) for column in range(3)] + [0]
    text = "".join("  ".join(map(str.rjust, line, widths)).rstrip() + "\n" for line in lines)
    return f"{text}of {approximate(count)} model{'s' * (count != 1)}\n"


def _share_text(models: int, count: int) -> str:
    """Only a variable that is forced shows as 0 or 1."""
    if models in (0, count):
        return str(models // count)
    text = f"{models / count:.6f}"
    return {"0.000000": "<0.000001", "1.000000": ">0.999999"}.get(text, text)


def _as_csv(entries: list[_Marginal], count: int) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_Marginal._fields)
    for variable, name, models, share in entries:
        cell = printable(name or "")
        # A spreadsheet would run such a cell as a formula.
        guard = "'" * cell.lstrip().startswith(("=", "+", "-", "@"))
        writer.writerow([variable, guard + cell, to_decimal(models), share])
    return text.getvalue()


def _as_json(entries: list[_Marginal], count: int) -> str:
    records = [entry._asdict() | {"models": to_decimal(entry.models)} for entry in entries]
    return (
        json.dumps({"count": to_decimal(count), "marginals": records}, separators=(",", ":")) + "\n"
    )
