"""Parses one row file (docs/row-format.md), and checks it as it goes."""

import contextlib
import functools
import json
import re
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeAlias, cast

from allsat2._io.text import Text, UnreadableError
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT, as_literals
from allsat2._support.digits import to_decimal
from allsat2._support.errors import InputError, quote, warn
from allsat2._support.stopping import Deadline
from allsat2._types import records
from allsat2._types.block import Block, PatternList, RowList
from allsat2._types.row import Row, as_bonds, check_row, unchecked_row
from allsat2._types.stream import BlockSource, RowStream

_Lines = Generator[bytes | Block]
# Takes whole lines. Gives some flawless rows with which they start, and those rows' size in bytes.
RunReader: TypeAlias = Callable[[bytes, records.Header], tuple[Block, int] | None]

_LITERAL = "-?[1-9][0-9]*"
_LITERALS = rf"\[{_LITERAL}(?:,{_LITERAL})*\]"
_IMPLICATION = rf"\[{_LITERAL},{_LITERALS}\]"
_IMPLIES = rf',"implies":\[{_IMPLICATION}(?:,{_IMPLICATION})*\]'
_EQUAL = rf',"equal":\[{_LITERALS}(?:,{_LITERALS})*\]'
# A row as we write it. Such a line needs no check against the schema, which is slow.
_ROW_START = '{"type":"row","pattern":"'
_ROW_END = re.compile(r',"count":"([0-9]+)"\}$', re.MULTILINE)
_ROW_MIDDLE = f'([012w]*)"((?:{_IMPLIES})?(?:{_EQUAL})?)'
_ROW_LINE = re.compile(f"^{re.escape(_ROW_START)}{_ROW_MIDDLE}{_ROW_END.pattern}", re.MULTILINE)
_ROW_FRAME = len(_ROW_START + '","count":""}\n')  # A plain row's line, less its pattern and count.
_NAMED_VARIABLE = re.compile("[1-9][0-9]{0,9}")
_SYMBOLS_IN_BLOCK = 1 << 17
_ROW_OVERHEAD = 32  # in symbols
_LONGEST_SCHEMA_MESSAGE = 200


def row_schema() -> dict[str, Any]:
    """The JSON Schema (2020-12) that every line of a row file fits."""
    from importlib.resources import files

    schema = files("allsat2_schemas") / f"rows-v{records.FORMAT_VERSION}.schema.json"
    return dict(json.loads(schema.read_bytes()))


def split_rows(text: bytes) -> list[tuple[str, str, str]] | None:
    """The pattern, bonds and count of each line; None unless all are rows as we write them."""
    found = _ROW_LINE.findall(text.decode("latin-1"))
    return found if len(found) == text.count(b"\n") else None


def skim_counts(lines: list[bytes]) -> list[str] | None:
    """Like `split_rows`, for the counts alone. To be quick, it reads only the ends of a line."""
    text = b"".join(lines).decode("latin-1")
    counts = _ROW_END.findall(text)
    has_hole = "\0" in text  # as a power cut may leave
    return counts if len(counts) == len(lines) == text.count(_ROW_START) and not has_hole else None


class MiscountError(InputError):
    """A row or the summary of a row file states a wrong number of models."""


class _NotJsonError(InputError):
    pass


def open_rows(
    text: Text, warn_if_incomplete: bool = True, read_run: RunReader | None = None
) -> RowStream:
    """The rows of one file as they are stored. The header is read at once."""
    reader = _Reader(text, read_run or _read_plain_run)
    lines = reader.lines()
    with reader.naming_the_line(lines):
        reader.header = parse_header(cast(bytes, next(lines, b"")))
    blocks = reader.blocks(lines, warn_if_incomplete)
    return RowStream(reader.header, blocks, Deadline(), lines.close)


def _read_plain_run(lines: bytes, header: records.Header) -> tuple[Block, int] | None:
    """The rows up to the summary, if all are flawless, as we write them, and without wildcards."""
    last = lines.rfind(b"\n", 0, -1) + 1
    ends_with_row = lines.startswith(_ROW_START.encode(), last)
    text = (lines if ends_with_row else lines[:last]).decode("latin-1")
    # To skip a pattern by its width, and check its symbols in bulk, is several times quicker.
    width = len(header.columns)
    row = f'{re.escape(_ROW_START)}(.{{{width}}})","count":"([0-9]+)"}}\n'
    if not re.match(row, text, re.DOTALL):
        return None
    patterns, counts = zip(*re.findall(row, text, re.DOTALL), strict=True)
    if len(patterns) * (_ROW_FRAME + width) + sum(map(len, counts)) != len(text):
        return None
    if "".join(patterns).encode("latin-1").translate(None, b"012"):
        return None
    # Rows with as many don't-cares have the same count, so each such pair is checked once.
    kinds = Counter(zip([pattern.count("2") for pattern in patterns], counts, strict=True))
    if any(count != to_decimal(1 << free) for free, count in kinds):
        return None
    models = sum(rows << free for (free, _), rows in kinds.items())
    return PatternList(list(patterns), header.variables, models), len(text)


class _Reader:
    header: records.Header

    def __init__(self, text: Text, read_run: RunReader) -> None:
        self._text = text
        self._read_run = read_run
        self._line = self._rows = self._count = 0

    def blocks(self, lines: _Lines, warn_if_incomplete: bool) -> BlockSource:
        with contextlib.closing(lines), self.naming_the_line(lines):
            reason = yield from self._read_body(lines)
        if reason is not None and warn_if_incomplete:
            warn(f"{self._text.name}: the rows are incomplete ({reason})")
        return reason

    @contextlib.contextmanager
    def naming_the_line(self, lines: _Lines) -> Iterator[None]:
        try:
            yield
        except UnreadableError:
            raise
        except InputError as error:
            lines.close()
            kind = MiscountError if isinstance(error, MiscountError) else InputError
            raise kind(f"{self._text.name}, line {self._line or 1}: {error}") from None

    def lines(self) -> _Lines:
        """The lines that are not blank; a run of flawless rows comes as one block."""
        with contextlib.closing(self._text.chunks()) as chunks:
            for chunk in chunks:
                rest = chunk
                if not hasattr(self, "header"):
                    end = chunk.find(b"\n", len(chunk) - len(chunk.lstrip())) + 1
                    yield from self._numbered(chunk[:end])
                    rest = chunk[end:]
                if hasattr(self, "header") and (run := self._read_run(rest, self.header)):
                    block, size = run
                    rest = rest[size:]
                    self._line += len(block)
                    yield block
                yield from self._numbered(rest)

    def _numbered(self, text: bytes) -> Iterator[bytes]:
        for line in text.split(b"\n")[:-1]:
            self._line += 1
            if stripped := line.strip():
                yield stripped

    def _read_body(self, lines: _Lines) -> BlockSource:
        projection = self.header.variables
        rows_in_block = 1 + _SYMBOLS_IN_BLOCK // (len(self.header.columns) + _ROW_OVERHEAD)
        rows: list[Row] = []
        reason: str | None = "truncated"
        for line in lines:
            if isinstance(line, Block):
                yield from filter(None, [RowList(rows, projection), line])
                rows.clear()
                self._rows += len(line)
                self._count += line.count()
                continue
            number = self._line
            try:
                item = self._parse_line(line)
            except _NotJsonError:
                if line.startswith(b"{") and next(lines, None) is None:
                    break  # The writer died in the middle of this line.
                self._line = number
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

    def _parse_line(self, line: bytes) -> Row | dict[str, Any]:
        """A row, or the record of the summary."""
        ours = _ROW_LINE.fullmatch(line.decode("latin-1"))
        if ours and not ours[2]:
            row, stated = unchecked_row(ours[1], self.header.variables), ours[3]
        else:
            record = _parse_json(line)
            if record.get("type") not in ("row", "summary"):
                raise InputError("expected a row or the summary")
            if not ours:
                _validate(record)
            if record["type"] == "summary":
                return record
            bonds = as_bonds(record.get("implies", ()), record.get("equal", ()))
            row = unchecked_row(record["pattern"], self.header.variables, bonds)
            stated = record["count"]
        check_row(row, len(self.header.columns))
        if "w" in row.pattern and not self.header.wildcards:
            raise InputError("the row has wildcards, but the header declares none")
        if stated != (actual := to_decimal(row.count)):
            raise MiscountError(f"the row holds {quote(actual)} models, not {quote(stated)}")
        return row

    def _check_summary(self, record: dict[str, Any]) -> str | None:
        summary = records.summary_from_json(record)
        if summary.rows != self._rows:
            raise InputError(f"the summary says {summary.rows} rows, but there are {self._rows}")
        if summary.count != self._count:
            actual = quote(to_decimal(self._count))
            raise MiscountError(f"the rows hold {actual} models, not {quote(record['count'])}")
        return summary.reason


def parse_header(line: bytes) -> records.Header:
    try:
        record = _parse_json(line)
    except _NotJsonError:
        record = {}
    if record.get("type") != "header" or record.get("format") != records.FORMAT_NAME:
        raise InputError("this is not a row file: it does not start with an allsat2-rows header")
    version = record.get("version")
    if isinstance(version, int) and version > records.FORMAT_VERSION:
        raise InputError(f"format version {version} needs a newer allsat2")
    _validate(_without_flawless_lists(record))
    header = records.header_from_json(record)
    if header.num_vars > MAX_VARIABLES:
        raise InputError(f"num_vars is too large; {OVER_THE_LIMIT}")
    for field in ("variables", "assumptions", "names"):
        as_literals(getattr(header, field) or (), field, header.num_vars)
    if header.shard and header.shard[0] > header.shard[1]:
        raise InputError("the shard's index is beyond the number of shards")
    if header.size is not None and not header.size:
        raise InputError("the least size is above the most")
    return header


def _without_flawless_lists(header: dict[str, Any]) -> dict[str, Any]:
    """The schema is slow on fields with an entry for each variable. It gets only faulty ones."""
    rest = dict(header)
    variables, names = header.get("variables"), header.get("names")
    are_numbers = isinstance(variables, list) and set(map(type, variables)) == {int}
    if variables and are_numbers and min(variables) > 0 and len(set(variables)) == len(variables):
        del rest["variables"]
    are_strings = isinstance(names, dict) and set(map(type, names.values())) == {str}
    if names and are_strings and all(map(_NAMED_VARIABLE.fullmatch, names)):
        del rest["names"]
    return rest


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
        place = f"{error.absolute_path[0]}: " if error.absolute_path else ""
        is_short = len(error.message) < _LONGEST_SCHEMA_MESSAGE
        cause = error.message if is_short else f"fails '{error.validator}'"
        raise InputError(f"bad {record['type']}: {place}{cause}")


@functools.cache
def _validator(kind: str) -> Any:
    import jsonschema

    definitions = row_schema()["$defs"]
    return jsonschema.Draft202012Validator({"$defs": definitions, **definitions[kind]})
