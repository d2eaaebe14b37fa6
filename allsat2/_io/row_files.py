"""Opens row files: one, or all the shards of a run."""

from allsat2._io.merge import ShardSet, plain_rows
from allsat2._io.row_reader import RowReader, parse_header
from allsat2._io.text import Source, Text
from allsat2._support.deadline import Deadline
from allsat2._support.errors import InputError
from allsat2._types.records import Header
from allsat2._types.stream import BlockSource, RowStream, blocks_of


def read_rows(source: Source, *more: Source, wildcards: bool = False) -> RowStream:
    """Open a row file, or all the shards of a run, as a lazy stream of rows.

    Rows with wildcards are expanded unless `wildcards` is set. A malformed line raises
    `InputError` when it is reached. A file that was cut short gives its whole rows, a warning, and
    a `summary` that is not `complete`.
    """
    return open_row_files([Text(one) for one in (source, *more)], wildcards)


def is_row_file(text: Text) -> bool:
    return text.peek().lstrip().startswith(b"{")


def open_rows(text: Text, warn_if_incomplete: bool = True) -> RowStream:
    """The rows as they are stored."""
    reader = RowReader(text, warn_if_incomplete)
    blocks = reader.blocks()
    next(blocks)
    return RowStream(reader.header, blocks, Deadline())


def open_row_files(texts: list[Text], wildcards: bool) -> RowStream:
    stream = open_rows(texts[0]) if len(texts) == 1 else _merged(texts)
    return stream if wildcards else plain_rows(stream)


def _merged(texts: list[Text]) -> RowStream:
    shards = ShardSet([(text.name, peek_header(text)) for text in texts])
    if shards.missing:
        raise InputError(shards.missing)

    def blocks() -> BlockSource:
        reason = None
        for text in texts:
            with open_rows(text) as stream:
                yield from blocks_of(stream)
            assert stream.summary is not None
            reason = reason or stream.summary.reason
        return reason

    return RowStream(shards.header, blocks(), Deadline())


def peek_header(text: Text) -> Header:
    """The header. A file is closed again, since there may be thousands of shards."""
    try:
        return parse_header(text.peek().lstrip().partition(b"\n")[0])
    except InputError as error:
        raise InputError(f"{text.name}, line 1: {error}") from None
    finally:
        text.put_down()
