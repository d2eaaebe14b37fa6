"""The ways to print rows: a line for each row, or a line for each model."""

import dataclasses
import functools
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._support.digits import to_decimal
from allsat2._support.errors import InputError, printable
from allsat2._types.block import Block
from allsat2._types.display import symbols_of
from allsat2._types.names import Names
from allsat2._types.records import Header, Summary, header_to_json, summary_to_json
from allsat2._types.row import Row, shape_of

_WILDCARD_WIDTH = 4
_MOST_LITERALS_AHEAD = 1 << 21  # One row can have more models than fit in memory.


class Formatted(Block):
    """A block with the text that a worker has made of it."""

    def __init__(self, block: Block, text: bytes) -> None:
        super().__init__(block.projection)
        self.text = text
        self._block = block
        self._count = block.count()

    def __len__(self) -> int:
        return len(self._block)

    def __sizeof__(self) -> int:
        return sys.getsizeof(self._block) + len(self.text)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._block)

    def patterns(self) -> Iterable[str]:
        return self._block.patterns()

    def count(self) -> int:
        return self._count


class Format:
    """The text before the rows, that of each block, and the text after them."""

    lists_models = False
    has_header = False

    def __init__(self, header: Header) -> None:
        # Names can be any objects, and a format must pickle to reach a job's process.
        names = header.names and {variable: str(name) for variable, name in header.names.items()}
        self.header = dataclasses.replace(header, names=names)

    def opening(self) -> bytes:
        return b""

    def pieces(self, block: Block) -> Iterable[bytes]:
        """The block's text, in pieces of whole lines."""
        raise NotImplementedError

    def text_of(self, block: Block) -> Iterable[bytes]:
        """The same, unless a worker has made it already."""
        return [block.text] if isinstance(block, Formatted) else self.pieces(block)

    def with_text(self, block: Block) -> Block | None:
        """The block with its text made now; None if there would be too much of it."""
        symbols = block.count() * (1 + len(self.header.columns)) if self.lists_models else 0
        if symbols > _MOST_LITERALS_AHEAD:
            return None
        return Formatted(block, b"".join(self.pieces(block)))

    def closing(self, summary: Summary) -> bytes:
        return b"" if summary.complete else f"c {summary.describe()}\n".encode()


class _JsonLines(Format):
    has_header = True

    def opening(self) -> bytes:
        return _json_line(header_to_json(self.header))

    def pieces(self, block: Block) -> Iterable[bytes]:
        return [block.json_lines()]

    def closing(self, summary: Summary) -> bytes:
        return _json_line(summary_to_json(summary))


class _Table(Format):
    def __init__(self, header: Header) -> None:
        super().__init__(header)
        names = header.names or {}
        self._labels = [printable(str(names.get(v, v))) for v in header.columns]
        least = _WILDCARD_WIDTH if header.wildcards else 0
        widths = [max(len(label), least) for label in self._labels]
        self._template = " ".join(f"%{width}s" for width in widths) + " | %s"

    def opening(self) -> bytes:
        return (self._template % (*self._labels, "models") + "\n").encode()

    def pieces(self, block: Block) -> Iterable[bytes]:
        return ["".join(map(self._line, block)).encode()]

    def closing(self, summary: Summary) -> bytes:
        return f"{summary.describe()}\n".encode()

    def _line(self, row: Row) -> str:
        symbols = symbols_of(shape_of(row), row.variables) if self.header.wildcards else row.pattern
        return self._template % (*symbols, to_decimal(row.count)) + "\n"


class _Cubes(Format):
    def __init__(self, header: Header) -> None:
        super().__init__(header)
        if header.wildcards:
            raise InputError("the format cubes cannot show wildcards")

    def pieces(self, block: Block) -> Iterable[bytes]:
        return [block.cube_lines()]


class _Models(Format):
    lists_models = True

    def pieces(self, block: Block) -> Iterable[bytes]:
        return block.model_lines()


class _Names(_Models):
    def pieces(self, block: Block) -> Iterable[bytes]:
        return name_lines(block, self.header.names or {})


def name_lines(block: Block, names: Names) -> Iterator[bytes]:
    """A line for each model: the names of its true variables, in quotes where they need them."""

    @functools.cache
    def word(variable: int) -> str:
        name = printable(str(names.get(variable, variable)))
        needs_quotes = " " in name or '"' in name or not name
        return json.dumps(name, ensure_ascii=False) if needs_quotes else name

    for batch in block.model_batches():
        lines = (" ".join([word(literal) for literal in model if literal > 0]) for model in batch)
        yield ("\n".join(lines) + "\n").encode()


FORMATS: dict[str, type[Format]] = {
    "jsonl": _JsonLines,
    "table": _Table,
    "cubes": _Cubes,
    "models": _Models,
    "names": _Names,
}


def format_named(name: str, header: Header) -> Format:
    if name not in FORMATS:
        raise InputError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name](header)


def _json_line(record: dict[str, Any]) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"
