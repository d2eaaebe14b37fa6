"""What all formats of output have in common."""

import dataclasses
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._types.block import Block
from allsat2._types.records import Header, Summary
from allsat2._types.row import Row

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
    ending = b""

    def __init__(self, header: Header) -> None:
        # Names can be any objects, and a format must pickle to reach a job's process.
        names = header.names and {variable: str(name) for variable, name in header.names.items()}
        self.header = dataclasses.replace(header, names=names)

    def opening(self) -> bytes:
        return b""

    def pieces(self, block: Block) -> Iterable[bytes]:
        """The block's text, in pieces of whole lines."""
        raise NotImplementedError

    def as_first(self, piece: bytes) -> bytes:
        """The piece as it follows the opening, with the same length."""
        return piece

    def text_of(self, block: Block) -> Iterable[bytes]:
        """The same, unless a worker has made it already."""
        return [block.text] if isinstance(block, Formatted) else self.pieces(block)

    def with_text(self, block: Block) -> Block | None:
        """The block with its text made now; None if there would be too much of it."""
        symbols = block.count() * (1 + len(self.header.columns)) if self.lists_models else 0
        if symbols > _MOST_LITERALS_AHEAD:
            return None
        return Formatted(block, b"".join(self.pieces(block)))

    def remark(self, text: str) -> bytes:
        """A line which says that the output is not whole."""
        return f"c {text}\n".encode()

    def closing(self, summary: Summary) -> bytes:
        return (b"" if summary.complete else self.remark(summary.describe())) + self.ending


def json_line(record: dict[str, Any]) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"
