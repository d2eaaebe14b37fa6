"""`allsat2 solve`."""

from typing import Any

import click

from allsat2._answers import answer_rows
from allsat2._digits import approximate
from allsat2._formats import FORMATS
from allsat2._writer import Writer
from allsat2.cli._options import (
    COUNT,
    Asked,
    format_option,
    output_option,
    question_options,
    timeout_option,
)
from allsat2.cli._session import session


@click.command()
@format_option(*FORMATS)
@output_option
@click.option("--limit", type=COUNT, metavar="ROWS", help="Stop after ROWS rows.")
@timeout_option
@question_options
def solve(
    format: str, output: str | None, limit: int | None, timeout: float | None, **arguments: Any
) -> None:
    """List all models of a DIMACS file as disjoint rows.

    In a row, 2 means "don't care". FILE may be compressed, or - for stdin.
    """
    asked = Asked(**arguments)
    with session(output, timeout) as run:
        sink = run.open_output(asked.file)
        rows = run.stops.allowing(lambda: answer_rows(asked.question(run), limit=limit))
        writer = Writer(rows, sink, format, run.stops)
        run.progress = lambda: _describe_progress(writer, run.status.seconds)
        summary = writer.run()
        run.progress = None
        if not summary.complete:
            run.status.say("stopped by --limit; the result is incomplete")
        elif run.status.enabled:
            run.status.say(_describe_progress(writer, run.status.seconds))


def _describe_progress(writer: Writer, seconds: float) -> str:
    return (
        f"{writer.rows:,} rows, {approximate(writer.count)} models "
        f"in {seconds:.1f} s ({writer.rows / max(seconds, 1e-3):,.0f} rows/s)"
    )
