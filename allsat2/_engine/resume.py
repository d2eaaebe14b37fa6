"""Continues a row file that was cut short, so that it ends up as that of an unbroken run."""

import collections
import contextlib
import itertools
import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

from allsat2._io.formats import format_named
from allsat2._support.digits import from_decimal
from allsat2._support.errors import InputError
from allsat2._types.block import Block, RowList
from allsat2._types.records import Header, Summary, header_to_json, summary_from_json
from allsat2._types.stream import BlockSource
from allsat2.plugin._cursor import NoSuchRowError

_CHUNK_BYTES = 1 << 20
_COUNT = re.compile(rb'"count":"([0-9]+)"\}\n')
_PATTERN = re.compile(rb'\{"type":"row","pattern":"([012w]*)"')
_SUMMARY_START = b'{"type":"summary"'


class Progress(NamedTuple):
    """What a file holds. Its first `size` bytes are the header and whole rows."""

    size: int
    summary: Summary
    first_lines: list[bytes]
    last_lines: list[bytes]


def read_progress(path: Path, header: Header, check: Callable[[], None]) -> Progress | None:
    """None if there is nothing to keep. Raises if the file is from another run."""
    if not path.exists():
        return None
    if not path.is_file():
        raise InputError(f"cannot resume {path}: it is not a regular file")
    expected = format_named("jsonl", header).opening()
    with path.open("rb") as file:
        found = file.readline(len(expected) + _CHUNK_BYTES)
        if found != expected:
            if expected.startswith(found):
                return None
            raise InputError(f"cannot resume {path}: {_difference(found, header)}")
        try:
            return _read_rows(file, check)
        except (ValueError, KeyError) as error:
            raise InputError(f"cannot resume {path}: it is damaged ({error})") from None


def continuation(
    path: Path, progress: Progress, rows_from: Callable[[str | None], BlockSource]
) -> BlockSource:
    """The rows that the file lacks.

    Another version of allsat2 may list other rows, and continuing those would give a wrong file.
    So the file's first and last rows are listed again, here and now, and must come out the same.
    """
    try:
        with contextlib.closing(rows_from(None)) as blocks:
            _take_matching(blocks, progress.first_lines)
        start = _PATTERN.match(progress.last_lines[0]) if progress.last_lines else None
        blocks = rows_from(start[1].decode() if start else None)
        rest = _take_matching(blocks, progress.last_lines)
    except NoSuchRowError:
        raise InputError(
            f"cannot resume {path}: its rows are not those that this run lists"
        ) from None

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


def _read_rows(file: IO[bytes], check: Callable[[], None]) -> Progress:
    size = file.tell()
    first_lines: list[bytes] = []
    last_lines: list[bytes] = []
    counts: collections.Counter[bytes] = collections.Counter()
    stated = None
    while lines := file.readlines(_CHUNK_BYTES):
        check()
        if not lines[-1].endswith(b"\n"):
            lines.pop()  # The writer died in the middle of this line.
        if stated is not None:
            raise ValueError("there is more after the summary")
        if lines and lines[-1].startswith(_SUMMARY_START):
            stated = summary_from_json(json.loads(lines.pop()))
        text = b"".join(lines)
        found = _COUNT.findall(text)
        if len(found) != len(lines) or b"\0" in text or text.count(b'{"type":"row"') != len(lines):
            raise ValueError("a line is not a row")
        counts.update(found)
        size += len(text)
        first_lines = first_lines or lines[:256]
        last_lines = (last_lines + lines)[-256:] if len(text) < _CHUNK_BYTES else lines[-256:]
    count = sum(from_decimal(digits.decode()) * times for digits, times in counts.items())
    summary = Summary(
        rows=counts.total(), count=count, reason=stated.reason if stated else "truncated"
    )
    if stated not in (None, summary):
        raise ValueError("its summary does not fit its rows")
    return Progress(size, summary, first_lines, last_lines)


def _difference(line: bytes, header: Header) -> str:
    with contextlib.suppress(ValueError, AttributeError, RecursionError):
        found, wanted = json.loads(line), json.loads(json.dumps(header_to_json(header)))
        if found.get("format") == wanted["format"]:
            fields = [name for name in wanted | found if found.get(name) != wanted.get(name)]
            if {"formula_sha256", "num_vars"}.intersection(fields):
                return "it is from another formula"
            return f"it was made with other options ({', '.join(fields) or 'another layout'})"
    return "it is not a row file"
