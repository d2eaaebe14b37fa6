"""`allsat2 solve`."""

import re
from pathlib import Path
from typing import Any

import click

from allsat2._engine.listing import Listing
from allsat2._io.formats import FORMATS
from allsat2._io.row_writer import RowWriter
from allsat2._support.digits import approximate
from allsat2._support.errors import warn_of_no_effect
from allsat2._types.records import Summary
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._format_help import explaining_formats
from allsat2.cli._model_lines import format_to_use
from allsat2.cli._options import COUNT
from allsat2.cli._supervisor import Supervisor, supervised

_TRUSTED = "the rows so far are taken on trust, and `allsat2 verify` can prove them"


def _parse_shard(_: object, __: object, value: str | None) -> tuple[int, int] | None:
    if value is None:
        return None
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", value)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise click.BadParameter(f"{value!r} is not I/N with I from 1 to N")
    return int(match[1]), int(match[2])


@click.command()
@_options.format_option(*FORMATS)
@_options.output_option
@click.option("--wildcards", is_flag=True, help="Fewer rows, with implications inside them.")
@click.option("-n", type=COUNT, metavar="N", help="Stop after N models.")
@click.option("--limit", type=COUNT, metavar="ROWS", help="Stop after ROWS rows.")
@click.option(
    "--resume",
    is_flag=True,
    help="Continue the -o file of a run that was cut short. The rows in its middle are trusted; "
    "`allsat2 verify` proves them.",
)
@click.option("--shard", metavar="I/N", callback=_parse_shard, help="Only part I, from 1, of N.")
@click.option(
    "--shards",
    type=click.IntRange(1),
    metavar="N",
    help="Workers write N shards into the folder -o.",
)
@_options.timeout_option
@_options.jobs_option
@_options.dask_option
@_options.selection_options
@_options.question_options
@explaining_formats
def solve(
    format: str,
    output: str | None,
    wildcards: bool,
    n: int | None,
    limit: int | None,
    resume: bool,
    shard: tuple[int, int] | None,
    shards: int | None,
    timeout: float | None,
    **values: Any,
) -> None:
    """List all models, as disjoint rows or one by one.

    FILE is a formula in any --input-format, a saved space, or with --graph a graph. It may be
    compressed, or - for stdin. In a row, 2 means "don't care". On a terminal, without --format and
    -o, you get a screenful of the table.

    \b
    Formats, with a line for each row:
    {row_formats}
    With a line for each model:
    {model_formats}

    \b
    Examples:
      allsat2 solve -e 'cargo -> motor & !road'
      allsat2 solve formula.cnf -o rows.jsonl.gz
      allsat2 solve formula.cnf -n 100 --format csv -o models.csv
    """
    arguments = Arguments(**values)
    if (resume or shards) and (output in (None, "-") or format != "jsonl"):
        raise click.UsageError("--resume and --shards need -o and the format jsonl")
    if shards and (shard or limit is not None):
        raise click.UsageError("--shards goes with neither --shard nor --limit")
    if n is not None and (resume or shards):
        raise click.UsageError("-n goes with neither --resume nor --shards; --limit can be resumed")
    if wildcards and format == "cubes":
        raise click.UsageError("the format cubes cannot show wildcards")
    path = Path(output or "")

    with supervised(output, timeout) as run:
        if wildcards and FORMATS[format].lists_models:
            warn_of_no_effect("--wildcards", f"the format {format} lists single models")
            wildcards = False  # They come faster from plain rows.
        if shards and resume:
            warn_of_no_effect("--resume", "--shards always keeps the shards that are whole")
        if shards:
            from allsat2._engine.shard_files import write_shard_files

            question = run.stops.allowing(arguments.question, run)
            summary = run.stops.allowing(write_shard_files, question, wildcards, path, shards)
            run.status.say(f"{shards} shards in {output}: {summary.describe()}")
            return
        sink = run.open_output(arguments.file)
        question = run.stops.allowing(arguments.question, run)
        begun = ""
        if resume:
            from allsat2._engine.resume import MOST_ROWS_COMPARED, backend_of, resuming_writer

            begun = backend_of(path)
        is_for_the_screen = output is None and run.writes_to_a_terminal and not _is_format_given()
        needs_hash = format == "jsonl" and not is_for_the_screen
        listing = run.stops.allowing(
            lambda: Listing(question, wildcards, shard, begun, needs_hash=needs_hash)
        )
        if is_for_the_screen:
            from allsat2.cli._screen import show_rows

            stream = run.stops.allowing(listing.stream, limit, None, n)
            show_rows(stream, question, run, is_limited=(n, limit) != (None, None))
            return
        writer: RowWriter | Summary
        if resume:
            writer = run.stops.allowing(resuming_writer, listing, path, limit, run.stops)
            run.sink = None  # The file is now the writer's, and no longer "unchanged".
            if isinstance(writer, RowWriter) and writer.rows > MOST_ROWS_COMPARED:
                run.status.say(f"resuming after row {writer.rows:,}; {_TRUSTED}")
        else:
            stream = run.stops.allowing(listing.stream, limit, None, n)
            kind = format_to_use(format, listing.header, run)
            writer = RowWriter(stream, sink, kind, run.stops)
        if isinstance(writer, Summary):
            run.status.say(f"{output} is already complete; {_TRUSTED}")
        else:
            _write(writer, run, n)


def _is_format_given() -> bool:
    source = click.get_current_context().get_parameter_source("format")
    return source is not click.core.ParameterSource.DEFAULT


def _write(writer: RowWriter, run: Supervisor, n: int | None) -> None:
    rows_before = writer.rows

    def describe() -> str:
        seconds = max(run.status.seconds, 0.001)  # A coarse clock may show 0.
        return (
            f"{writer.rows:,} rows, {approximate(writer.count)} models "
            f"in {seconds:.1f} s ({(writer.rows - rows_before) / seconds:,.0f} rows/s)"
        )

    run.progress = describe
    summary = writer.run()
    run.progress = None
    if not summary.complete:
        option = "-n" if summary.count == n else "--limit"
        run.status.say(f"stopped by {option}; the result is incomplete")
    elif run.status.enabled:
        run.status.say(describe())
