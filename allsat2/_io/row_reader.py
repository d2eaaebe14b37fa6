"""Parses one row file, and checks it as it goes."""

import contextlib
import functools
import json
import re
from collections import Counter
from collections.abc import Generator
from typing import Any

from allsat2._io.text import Text
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT, as_literals
from allsat2._support.digits import power_of_two_text, to_decimal
from allsat2._support.errors import InputError, quote, warn
from allsat2._types.block import PatternList, RowList
from allsat2._types.records import (
    FORMAT_NAME,
    FORMAT_VERSION,
    Header,
    header_from_json,
    summary_from_json,
)
from allsat2._types.row import Row, as_bonds, assemble_row, check_row, check_width, columns
from allsat2._types.stream import BlockSource

# Rows as we write them. They need no schema check, which is slow.
_PLAIN_ROW = re.compile(rb'\{"type":"row","pattern":"([012]*)","count":"([0-9]+)"\}')
_PLAIN_LINES = re.compile(f"^{_PLAIN_ROW.pattern.decode()}$", re.MULTILINE)
_LITERAL = rb"-?[1-9][0-9]*"
_LITERALS = rb"\[%s(?:,%s)*\]" % (_LITERAL, _LITERAL)
_IMPLICATION = rb"\[%s,%s\]" % (_LITERAL, _LITERALS)
_WILDCARD_ROW = re.compile(
    rb'\{"type":"row","pattern":"[012w]*"'
    + rb'(,"implies":\[%s(,%s)*\])?' % (_IMPLICATION, _IMPLICATION)
    + rb'(,"equal":\[%s(,%s)*\])?,"count":"[0-9]+"\}' % (_LITERALS, _LITERALS)
)
_BLOCK_SYMBOLS = 1 << 17


def row_schema() -> dict[str, Any]:
    """The JSON Schema (2020-12) that every line of a row file fits."""
    from importlib.resources import files

    text = files("allsat2_schemas").joinpath(f"rows-v{FORMAT_VERSION}.schema.json").read_bytes()
    schema: dict[str, Any] = json.loads(text)
    return schema


class _NotJsonError(InputError):
    pass


class RowReader:
    header: Header

    def __init__(self, text: Text, warn_if_incomplete: bool) -> None:
        self._text = text
        self._name = text.name
        self._warn_if_incomplete = warn_if_incomplete
        self._number = 0
        self._rows = 0
        self._count = 0

    def blocks(self) -> BlockSource:
        """First an empty block, once the header is read; from then on, closing frees the file."""
        with contextlib.closing(self._lines()) as lines:
            try:
                first = next(lines, b"")
                assert isinstance(first, bytes)
                self.header = parse_header(first)
                yield RowList([], None)
                reason = yield from self._body(lines)
            except InputError as error:
                if str(error).startswith(f"{self._name}: "):
                    raise
                raise InputError(f"{self._name}, line {self._number or 1}: {error}") from None
        if reason is not None and self._warn_if_incomplete:
            warn(f"{self._name}: the rows are incomplete ({reason})")
        return reason

    def _lines(self) -> Generator[bytes | PatternList]:
        """The lines that are not blank; a chunk of flawless plain rows comes as one block."""
        with contextlib.closing(self._text.chunks()) as chunks:
            for chunk in chunks:
                if hasattr(self, "header") and (block := self._plain_block(chunk)):
                    self._number += len(block)
                    yield block
                    continue
                for line in chunk.split(b"\n")[:-1]:
                    self._number += 1
                    if stripped := line.strip():
                        yield stripped

    def _plain_block(self, chunk: bytes) -> PatternList | None:
        found = _PLAIN_LINES.findall(chunk.decode("latin-1"))
        if len(found) != chunk.count(b"\n"):
            return None
        width = len(columns(self.header.variables, self.header.num_vars))
        kinds = Counter((len(pattern), pattern.count("2"), count) for pattern, count in found)
        if any(size != width or count != power_of_two_text(free) for size, free, count in kinds):
            return None
        models = sum(rows << free for (_, free, _), rows in kinds.items())
        return PatternList([pattern for pattern, _ in found], self.header.variables, models)

    def _body(self, lines: Generator[bytes | PatternList]) -> BlockSource:
        projection = self.header.variables
        width = len(columns(projection, self.header.num_vars))
        rows_in_block = 1 + _BLOCK_SYMBOLS // (width + 32)
        rows: list[Row] = []
        reason: str | None = "truncated"
        for line in lines:
            if isinstance(line, PatternList):
                yield from filter(None, [RowList(rows, projection), line])
                rows.clear()
                self._rows += len(line)
                self._count += line.count()
                continue
            number = self._number
            try:
                item = self._parse_line(line, width)
            except _NotJsonError:
                if line.startswith(b"{") and next(lines, None) is None:
                    break  # The writer died in the middle of this line.
                self._number = number
                raise
            if not isinstance(item, Row):
                reason = self._check_summary(item)
                if next(lines, None) is not None:
                    raise InputError("there is more after the summary")
                break
            rows.append(item)
            self._rows += 1
            self._count += item.count
            if len(rows) == rows_in_block:
                yield RowList(rows, projection)
                rows.clear()
        if rows:
            yield RowList(rows, projection)
        return reason

    def _parse_line(self, line: bytes, width: int) -> Row | dict[str, Any]:
        if plain := _PLAIN_ROW.fullmatch(line):
            row = assemble_row(plain[1].decode(), self.header.variables)
            check_width(row.pattern, width)
            stated, actual = plain[2].decode(), power_of_two_text(row.pattern.count("2"))
        else:
            record = _parse_json(line)
            if record.get("type") not in ("row", "summary"):
                raise InputError("expected a row or the summary")
            if not _WILDCARD_ROW.fullmatch(line):
                _validate(record)
            if record["type"] == "summary":
                return record
            bonds = as_bonds(record.get("implies", ()), record.get("equal", ()))
            row = assemble_row(record["pattern"], self.header.variables, bonds)
            check_width(row.pattern, width)
            check_row(row)
            if any(bonds) and not self.header.wildcards:
                raise InputError("the row has wildcards, but the header declares none")
            stated, actual = record["count"], to_decimal(row.count)
        if stated != actual:
            raise InputError(f"the row holds {quote(actual)} models, not {quote(stated)}")
        return row

    def _check_summary(self, record: dict[str, Any]) -> str | None:
        summary = summary_from_json(record)
        if summary.rows != self._rows:
            raise InputError(f"the summary says {summary.rows} rows, but there are {self._rows}")
        if summary.count != self._count:
            actual = quote(to_decimal(self._count))
            raise InputError(f"the rows hold {actual} models, not {quote(record['count'])}")
        return summary.reason


def parse_header(line: bytes) -> Header:
    try:
        record = _parse_json(line)
    except _NotJsonError:
        record = {}
    if record.get("type") != "header" or record.get("format") != FORMAT_NAME:
        raise InputError("this is not a row file: it does not start with an allsat2-rows header")
    version = record.get("version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(f"format version {version} needs a newer allsat2")
    _validate(record)
    header = header_from_json(record)
    if header.num_vars > MAX_VARIABLES:
        raise InputError(f"num_vars is too large; {OVER_THE_LIMIT}")
    for field in ("variables", "assumptions", "names"):
        as_literals(getattr(header, field) or (), field, header.num_vars)
    if header.shard and header.shard[0] > header.shard[1]:
        raise InputError("the shard's index is beyond the number of shards")
    return header


def _parse_json(line: bytes) -> dict[str, Any]:
    try:
        record = json.loads(line, parse_float=_whole_number, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise _NotJsonError(f"{quote(line)} is not JSON") from None
    if not isinstance(record, dict):
        raise InputError("expected a JSON object")
    return record


def _whole_number(text: str) -> int:
    """JSON Schema takes 3.0 for an integer."""
    if not float(text).is_integer():
        raise InputError(f"{quote(text)} is not a whole number")
    return int(float(text))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise InputError("a field is given twice")
    return record


def _validate(record: dict[str, Any]) -> None:
    if error := next(_validator(record["type"]).iter_errors(record), None):
        place = "".join(f"{part}: " for part in list(error.absolute_path)[:1])
        cause = error.message if len(error.message) < 200 else f"fails '{error.validator}'"
        raise InputError(f"bad {record['type']}: {place}{cause}")


@functools.cache
def _validator(kind: str) -> Any:
    import jsonschema

    definitions = row_schema()["$defs"]
    return jsonschema.Draft202012Validator({"$defs": definitions, **definitions[kind]})
