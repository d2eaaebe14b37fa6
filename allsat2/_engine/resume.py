"""Continues a row file that was cut short, so that it ends up as that of an unbroken run."""

import collections
import contextlib
import itertools
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, NamedTuple

from allsat2._engine.listing import Listing
from allsat2._io.formats import RowFile
from allsat2._io.packing import Packer, packer_of_content
from allsat2._io.row_reader import skim_counts, split_rows
from allsat2._io.row_writer import RowWriter
from allsat2._io.sink import PackedSink, PathSink, Sink, open_sink
from allsat2._support.digits import from_decimal
from allsat2._support.errors import InputError, NoSuchRowError
from allsat2._support.stopping import Check, Stops
from allsat2._types.block import Block, RowList
from allsat2._types.records import Header, Summary, summary_from_json
from allsat2._types.stream import BlockSource

_CHUNK_BYTES = 1 << 20
_ROWS_TO_COMPARE = 256  # at each end of the file
MOST_ROWS_COMPARED = 2 * _ROWS_TO_COMPARE
_SUMMARY_START = b'{"type":"summary"'


class Progress(NamedTuple):
    """What a file holds. Its first `size` bytes, and then `tail`, are the header and whole rows."""

    size: int
    summary: Summary
    first_lines: list[bytes]
    last_lines: list[bytes]
    packer: Packer | None = None
    tail: bytes = b""
    """Of a packed file, the content of its last part, which is packed again with what follows."""

    def sink(self, path: Path) -> Sink:
        file = PathSink(path, keep=self.size)
        return file if self.packer is None else PackedSink(file, self.packer, self.tail)


def backend_of(path: Path) -> str:
    """Who has begun a row file, if it tells. Another release may have chosen another."""
    if not path.is_file():
        return ""
    with contextlib.suppress(OSError, InputError, ValueError), path.open("rb") as file:
        packer = packer_of_content(file.peek())
        start = next(packer.parts(file), (0, b""))[1] if packer else file.read(_CHUNK_BYTES)
        if named := re.search(rb'"backend":"([^"]*)"', start):
            return named[1].decode()
    return ""


def resuming_writer(
    listing: Listing, path: Path, limit: int | None, stops: Stops
) -> RowWriter | Summary:
    """A writer for what the file lacks, or its summary if that is nothing."""
    # Earlier releases tagged only the searches with a cursor. The file's rows are compared anyway.
    progress = read_progress(path, listing.header, listing.problem.check, not listing.has_cursor)
    if progress is None:
        return RowWriter(listing.stream(limit), open_sink(path), RowFile, stops)
    done = progress.summary
    if limit is not None and limit < done.rows:
        raise InputError(f"cannot resume {path}: it has more rows than the limit")
    if done.complete:
        return done
    try:
        blocks = _continuation(listing, progress)
    except NoSuchRowError:
        raise InputError(
            f"cannot resume {path}: its rows are not those that this run lists"
        ) from None
    rows = listing.stream(None if limit is None else limit - done.rows, blocks)
    return RowWriter(rows, progress.sink(path), RowFile, stops, done)


def read_progress(
    path: Path, header: Header, check: Check, may_lack_its_tag: bool = False
) -> Progress | None:
    """None if there is nothing to keep. Raises if the file is from another run."""
    if not path.exists():
        return None
    if not path.is_file():
        raise InputError(f"cannot resume {path}: it is not a regular file")
    expected = RowFile(header).opening()
    earlier = replace(header, labels=False, search=None if may_lack_its_tag else header.search)
    of_earlier_releases = RowFile(earlier).opening()
    with path.open("rb") as file:
        packer = packer_of_content(file.peek())
        parts = packer and _Parts(packer, file)
        try:
            if parts is None:
                found = file.readline(len(expected) + _CHUNK_BYTES)
                chunks: Iterator[list[bytes]] = iter(lambda: file.readlines(_CHUNK_BYTES), [])
            else:
                chunks = parts.lines()
                found, *more = next(chunks, [b""])
                chunks = itertools.chain([more] if more else [], chunks)
            if found in (expected, of_earlier_releases):
                progress = _read_rows(chunks, len(found), check)
                return progress if parts is None else parts.placed(progress)
        except (ValueError, KeyError) as error:
            raise InputError(f"cannot resume {path}: it is damaged ({error})") from None
    if expected.startswith(found) or of_earlier_releases.startswith(found):
        return None  # The writer died within the header.
    raise InputError(f"cannot resume {path}: {_difference(found, expected)}")


class _Parts:
    """The lines of a packed file, and where its last part lies."""

    def __init__(self, packer: Packer, file: IO[bytes]) -> None:
        self._packer, self._file = packer, file
        self._start = self._content_before = 0
        self._content = b""

    def lines(self) -> Iterator[list[bytes]]:
        for start, content in self._packer.parts(self._file):
            if self._content[-1:] not in (b"", b"\n"):
                raise ValueError("another program has packed it; unpack it first")
            self._content_before += len(self._content)
            self._start, self._content = start, content
            yield content.splitlines(keepends=True)
        # With its first part torn, nothing shows whose file it is, so it is not overwritten.
        if not self._content:
            raise ValueError("it holds no whole part")

    def placed(self, progress: Progress) -> Progress:
        tail = self._content[: progress.size - self._content_before]
        return progress._replace(size=self._start, packer=self._packer, tail=tail)


def _continuation(listing: Listing, progress: Progress) -> BlockSource:
    """The rows that the file lacks.

    Another version of allsat2 may list other rows, and continuing those would give a wrong file.
    So the file's first and last rows are listed again, here and now, and must come out the same.
    Those between them are trusted, as listing them again is what resuming is meant to spare.
    """
    with contextlib.closing(listing.blocks()) as blocks:
        _take_matching(blocks, progress.first_lines)
    last_rows = split_rows(b"".join(progress.last_lines))
    blocks = listing.blocks(start=last_rows[0][0] if last_rows else None)
    rest = _take_matching(blocks, progress.last_lines)

    def remaining() -> BlockSource:
        with contextlib.closing(blocks):
            yield from rest
            return (yield from blocks)

    return remaining()


def _take_matching(blocks: Iterator[Block], lines: list[bytes]) -> list[Block]:
    """Take as many rows as there are lines, and return what is left of the last block."""
    done = 0
    while done < len(lines):
        block = next(blocks, None)
        own = block.json_lines().splitlines(keepends=True)[: len(lines) - done] if block else []
        if block is None or own != lines[done : done + len(own)]:
            raise NoSuchRowError
        done += len(own)
        if len(own) < len(block):
            return [RowList(itertools.islice(block, len(own), None), block.projection)]
    return []


def _read_rows(chunks: Iterable[list[bytes]], size: int, check: Check) -> Progress:
    first_lines: list[bytes] = []
    last_lines: list[bytes] = []
    counts: collections.Counter[str] = collections.Counter()
    stated = None
    for lines in chunks:
        check()
        if not lines[-1].endswith(b"\n"):
            lines.pop()  # The writer died in the middle of this line.
        if stated is not None:
            raise ValueError("there is more after the summary")
        if lines and lines[-1].startswith(_SUMMARY_START):
            stated = summary_from_json(json.loads(lines.pop()))
        if (found := skim_counts(lines)) is None:
            raise ValueError("a line is not a row")
        counts.update(found)
        length = sum(map(len, lines))
        size += length
        first_lines = first_lines or lines[:_ROWS_TO_COMPARE]
        # Rows can be huge, so earlier ones are kept only to fill up the short last chunk.
        earlier = last_lines if length < _CHUNK_BYTES else []
        last_lines = (earlier + lines)[-_ROWS_TO_COMPARE:]
    count = sum(from_decimal(digits) * times for digits, times in counts.items())
    reason = stated.reason if stated else "truncated"
    summary = Summary(rows=counts.total(), count=count, reason=reason)
    if stated not in (None, summary):
        raise ValueError("its summary does not fit its rows")
    return Progress(size, summary, first_lines, last_lines)


def _difference(line: bytes, expected: bytes) -> str:
    """How a first line differs from the expected header."""
    with contextlib.suppress(ValueError, AttributeError, RecursionError):
        found, wanted = json.loads(line), json.loads(expected)
        if found.get("format") == wanted["format"]:
            fields = [name for name in wanted | found if found.get(name) != wanted.get(name)]
            if {"formula_sha256", "num_vars"}.intersection(fields):
                return "it is from another formula"
            if set(fields) - {"version", "labels"} == {"search"}:
                return "it is from another search, as of another version of allsat2 or PySAT"
            return f"it was made with other options ({', '.join(fields) or 'another layout'})"
    return "it is not a row file"
