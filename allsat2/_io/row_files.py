"""Opens row files: one, or the shards of a run as if they were one."""

import dataclasses
import itertools
from collections.abc import Sequence

from allsat2._io.format import Format
from allsat2._io.row_reader import RunReader, open_rows, parse_header
from allsat2._io.text import Source, Text, origins_of_text, put_down
from allsat2._support.errors import InputError, warn
from allsat2._support.stopping import Deadline
from allsat2._types.block import RowList
from allsat2._types.records import Header
from allsat2._types.stream import (
    BlockSource,
    RowStream,
    listen_for_format,
    origins_of_rows,
    reason_of,
    with_origins,
)

_ROWS_IN_BLOCK = 1024
_MOST_SHARDS_NAMED = 8


def read_rows(source: Source, *more: Source, wildcards: bool = False) -> RowStream:
    """Open a row file, or all the shards of a run, as a lazy stream of rows.

    Rows with wildcards are expanded unless `wildcards` is set. A malformed line raises
    `InputError` when it is reached. A file that was cut short gives its whole rows, a warning, and
    a `summary` that is not `complete`. Of one shard alone, the `header` says so.
    """
    texts = [Text(one) for one in (source, *more)]
    stream = open_row_files(texts, wildcards)
    header = stream.header

    def before_writing(format: Format) -> None:
        if not format.has_header:
            warn_of_a_lone_shard(header, texts[0].name)

    listen_for_format(stream, before_writing)
    return stream


def open_row_file(text: Text, warn_if_incomplete: bool = True) -> RowStream:
    """The rows of one file as they are stored."""
    return with_origins(open_rows(text, warn_if_incomplete), origins_of_text(text))


def warn_of_a_lone_shard(header: Header, name: str) -> None:
    """For where the user never sees the header."""
    if remark := lone_shard(header):
        warn(f"{name}: {remark}; give all the shards to `allsat2 convert` (read_rows)")


def lone_shard(header: Header) -> str | None:
    index, shards = header.shard or (1, 1)
    return f"these rows are only shard {index} of {shards}" if shards > 1 else None


def open_row_files(texts: list[Text], wildcards: bool) -> RowStream:
    if len(texts) == 1:
        stream = open_row_file(texts[0])
    elif (files := RowFiles(texts)).missing:
        raise InputError(files.missing)
    else:
        stream = files.rows()
        if (files.header.size or files.header.only) and _peek_header(texts[0]).search is None:
            warn(
                f"{texts[0].name}: these shards do not name their search, so they may overlap if "
                "they were made on different machines; `allsat2 verify` can prove them"
            )
    return _expanded(stream) if stream.header.wildcards and not wildcards else stream


class RowFiles:
    """One row file, or distinct shards of one run. `missing` says which shards are not there."""

    def __init__(self, texts: Sequence[Text]) -> None:
        self._texts = texts
        headers = list(map(_peek_header, texts))
        # Shards from before format 4 do not say that their names are labels.
        labels = any(header.labels for header in headers)
        headers = [dataclasses.replace(header, labels=labels) for header in headers]
        self.header = _of_whole_run(headers[0])
        _, shards = headers[0].shard or (1, 1)
        names: dict[int, str] = {}
        for text, header in zip(texts, headers, strict=True):
            index, of = header.shard or (1, 1)
            if of != shards or _of_whole_run(header) != self.header:
                raise InputError(f"{texts[0].name} and {text.name} are not shards of one run")
            if header.search != headers[0].search:
                raise InputError(
                    f"{texts[0].name} and {text.name} are shards of different searches, so their "
                    "rows may overlap; make all with the same versions of allsat2, PySAT and d4"
                )
            if index in names:
                raise InputError(f"{names[index]} and {text.name} are both shard {index} of {of}")
            names[index] = text.name
        absent = (str(index) for index in range(1, shards + 1) if index not in names)
        shown = list(itertools.islice(absent, _MOST_SHARDS_NAMED))
        if next(absent, None):
            shown.append("...")
        self.missing = f"shard {', '.join(shown)} of {shards} is missing" if shown else None

    def rows(self, warn_if_incomplete: bool = True, read_run: RunReader | None = None) -> RowStream:
        """The rows of all the files, as they are stored. `read_run` may be a quicker parser."""

        def blocks() -> BlockSource:
            reason = None
            for text in self._texts:
                with open_rows(text, warn_if_incomplete, read_run) as stream:
                    yield from stream.blocks()
                reason = reason or reason_of(stream)
            return reason

        origins = tuple(origin for text in self._texts for origin in origins_of_text(text))
        return with_origins(RowStream(self.header, blocks(), Deadline()), origins)


def _of_whole_run(header: Header) -> Header:
    return dataclasses.replace(header, shard=None, search=None)


def _peek_header(text: Text) -> Header:
    """The file is closed again, since there may be thousands of shards."""
    try:
        return parse_header(text.peek().lstrip().partition(b"\n")[0])
    except InputError as error:
        raise InputError(f"{text.name}, line 1: {error}") from None
    finally:
        put_down(text)


def _expanded(stream: RowStream) -> RowStream:
    """The same models in rows without wildcards."""

    def blocks() -> BlockSource:
        with stream:
            plain = (part for row in stream for part in row.expand())
            while rows := list(itertools.islice(plain, _ROWS_IN_BLOCK)):
                yield RowList(rows, stream.header.variables)
        return reason_of(stream)

    header = dataclasses.replace(stream.header, wildcards=False)
    expanded = RowStream(header, blocks(), Deadline(), stream.close)
    return with_origins(expanded, origins_of_rows(stream))
