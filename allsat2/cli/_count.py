"""`allsat2 count`."""

import json
import math
from typing import Any

import click

from allsat2._engine.answers import answer_count
from allsat2._engine.question import Question
from allsat2._support.digits import to_decimal
from allsat2.cli._options import (
    Asked,
    dask_option,
    format_option,
    jobs_option,
    output_option,
    question_options,
    timeout_option,
)
from allsat2.cli._supervisor import session


@click.command()
@format_option("plain", "json", "competition")
@output_option
@timeout_option
@jobs_option
@dask_option
@question_options
def count(format: str, output: str | None, timeout: float | None, **arguments: Any) -> None:
    """Count the models exactly, without listing them."""
    asked = Asked(**arguments)
    with session(output, timeout, cut_short="there is no count") as run:
        run.open_output(asked.file)
        run.write(run.stops.allowing(lambda: _describe_count(asked.question(run), format)))


def _describe_count(question: Question, format: str) -> str:
    number, backend = answer_count(question)
    digits = to_decimal(number)
    if format == "json":
        return json.dumps({"count": digits, "backend": backend}, separators=(",", ":")) + "\n"
    if format == "plain":
        return digits + "\n"
    return (
        f"s {'SATISFIABLE' if number else 'UNSATISFIABLE'}\n"
        f"c s type {'mc' if question.projection is None else 'pmc'}\n"
        f"c s log10-estimate {math.log10(number) if number else -math.inf:.15g}\n"
        f"c s exact arb int {digits}\n"
    )
