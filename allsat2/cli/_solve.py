"""`allsat2 solve`."""

from typing import Any

import click

from allsat2._api import solve_by
from allsat2._digits import approximate
from allsat2._formats import FORMATS
from allsat2._stream import RowStream
from allsat2._writer import Writer
from allsat2.cli._options import Question, output_option, question_options, timeout_option
from allsat2.cli._session import session


@click.command()
@click.option(
    "--format", type=click.Choice(list(FORMATS)), default="jsonl", help="[default: jsonl]"
)
@output_option
@click.option("--limit", type=click.IntRange(min=0), metavar="ROWS", help="Stop after ROWS rows.")
@timeout_option
@question_options
def solve(
    format: str, output: str | None, limit: int | None, timeout: float | None, **asked: Any
) -> None:
    """List all models of a DIMACS file as disjoint rows.

    In a row, 2 means "don't care". FILE may be compressed, or - for stdin.
    """
    question = Question(**asked)
    with session(output, timeout) as run:

        def open_stream() -> RowStream:
            return solve_by(
                run.deadline,
                question.read_formula(run.deadline),
                project=question.projection,
                assumptions=question.assume,
                backend=question.backend,
                wildcards=False,
                limit=limit,
                options=question.options,
            )

        sink = run.open_output(question.file)
        writer = Writer(run.stops.allowing(open_stream), sink, format, run.stops)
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
