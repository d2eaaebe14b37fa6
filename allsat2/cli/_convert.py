"""`allsat2 convert`."""

import click

from allsat2._io.formats import FORMATS
from allsat2._io.row_files import open_row_files, warn_of_a_lone_shard
from allsat2._io.row_writer import RowWriter
from allsat2._support.errors import warn_of_no_effect
from allsat2.cli._arguments import open_text
from allsat2.cli._format_help import explaining_formats
from allsat2.cli._model_lines import format_to_use
from allsat2.cli._options import format_option, output_option
from allsat2.cli._supervisor import supervised


@click.command()
@click.argument("rows", nargs=-1, required=True)
@format_option(*FORMATS)
@click.option("--plain", is_flag=True, help="Expand wildcards into rows of 0, 1 and 2.")
@output_option
@explaining_formats
def convert(rows: tuple[str, ...], format: str, plain: bool, output: str | None) -> None:
    """Print a row file in another format, or merge shards.

    \b
    Formats, with a line for each row:
    {row_formats}
    With a line for each model:
    {model_formats}

    \b
    Example:
      allsat2 convert rows.jsonl.gz --format table
    """
    with supervised(output) as run:
        sink = run.open_output(*rows)
        if plain and format not in ("jsonl", "table"):
            warn_of_no_effect("--plain", f"the format {format} never shows wildcards")
        wildcards = not plain and format != "cubes"
        texts = list(map(open_text, rows))
        stream = run.stops.allowing(open_row_files, texts, wildcards)
        warn_of_a_lone_shard(stream.header, texts[0].name)
        kind = format_to_use(format, stream.header, run)
        RowWriter(stream, sink, kind, run.stops).run()
