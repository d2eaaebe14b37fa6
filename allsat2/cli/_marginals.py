"""`allsat2 marginals`."""

import csv
import io
import json
from typing import NamedTuple

import click

from allsat2._engine.answers import answer_space
from allsat2._engine.question import Question
from allsat2._support.digits import approximate, to_decimal
from allsat2._support.errors import TooFewModelsError, printable
from allsat2.cli.toolkit import answers_question, format_option


class _Marginal(NamedTuple):
    variable: int
    name: str | None
    models: int
    share: float


@click.command()
@format_option("table", "csv", "json")
@answers_question("there are no marginals")
def marginals(question: Question, format: str) -> str:
    """Say for each variable in how many of the models it is true."""
    space = answer_space(question)
    if not space:
        raise TooFewModelsError(0)
    entries = [
        _Marginal(v, str(space.names[v]) if v in space.names else None, ones, ones / space.count)
        for v, ones in space.true_counts().items()
    ]
    return {"table": _as_table, "csv": _as_csv, "json": _as_json}[format](entries, space.count)


def _as_table(entries: list[_Marginal], count: int) -> str:
    has_names = any(entry.name for entry in entries)
    lines = [["variable", "share", "models", "name" if has_names else ""]]
    lines += [
        [str(variable), _share_text(models, count), approximate(models), printable(name or "")]
        for variable, name, models, _ in entries
    ]
    *widths, _ = (max(map(len, column)) for column in zip(*lines, strict=True))
    table = [
        "  ".join([*map(str.rjust, numbers, widths), name]).rstrip() for *numbers, name in lines
    ]
    total = "of 1 model" if count == 1 else f"of {approximate(count)} models"
    return "\n".join([*table, total]) + "\n"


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
        if cell.lstrip().startswith(("=", "+", "-", "@")):
            cell = "'" + cell  # A spreadsheet would run it as a formula.
        writer.writerow([variable, cell, to_decimal(models), share])
    return text.getvalue()


def _as_json(entries: list[_Marginal], count: int) -> str:
    records = [entry._asdict() | {"models": to_decimal(entry.models)} for entry in entries]
    answer = {"count": to_decimal(count), "marginals": records}
    return json.dumps(answer, separators=(",", ":")) + "\n"
