"""The whole of a table's file, and its lines without the comments."""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from allsat2._io.packing import content_suffix
from allsat2._io.text import END_OF_FILE_MARK, Text, decode_name
from allsat2._support.errors import InputError, warn

UNCLOSED_QUOTE = "a quote is not closed, or more follows it in its cell"

_OPEN_CELL = re.compile(rb"""[,;\t]"(?:[^"]|"")*$|^"(?:[^"]|"")*$""")
_END_OF_A_CELL = re.compile(rb"""(?:[^"]|"")*"(?:[,;\t]|$)""")
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f]")
_COMMENT_STARTS = b"#", b"%", b"// ", b"```"  # The last is Markdown's fence.
_SPREADSHEET_ERROR = re.compile(rb"#(N/A|[A-Z/0]+[!?])[,;\t]")


class Line(NamedTuple):
    number: int
    text: str


class TableSource:
    def __init__(self, text: Text) -> None:
        self.name = text.name
        self.suffix = content_suffix(text.name)
        self.data = b"".join(text.chunks())
        # These spare most files a look at each line.
        self._has_quotes = b'"' in self.data
        self._has_controls = bool(_CONTROL.search(self.data))

    def raw_lines(self, with_blank: bool = False) -> Iterator[tuple[int, bytes]]:
        for number, raw in enumerate(io.BytesIO(self.data), 1):
            line = raw.strip()
            if (line or with_blank) and line != END_OF_FILE_MARK:
                yield number, line

    def lines(self) -> Iterator[Line]:
        """Those that are neither blank nor comments."""
        lines = self.raw_lines()
        for number, raw in lines:
            if raw.startswith(_COMMENT_STARTS) and self._is_a_comment(number, raw):
                continue
            if self._has_quotes and raw.count(b'"') % 2 and _OPEN_CELL.search(raw):
                raw = self._with_the_rest_of_its_cell(number, raw, lines)
            if self._has_controls and _CONTROL.search(raw):
                raise self.error(number, "this is binary data, or holds control characters")
            # Joined files have a byte-order mark at the start of each.
            if text := decode_name(raw).strip("\ufeff\u200b").strip():
                yield Line(number, text)

    def _is_a_comment(self, number: int, raw: bytes) -> bool:
        """For a line that starts like one."""
        if _SPREADSHEET_ERROR.match(raw):
            self.warn(number, "taking this for a comment, though it may be a faulty cell")
        return True

    def _with_the_rest_of_its_cell(
        self, start: int, raw: bytes, lines: Iterator[tuple[int, bytes]]
    ) -> bytes:
        """In CSV, quotes may hold line breaks. They become blanks."""
        parts = [raw]
        for number, part in lines:
            parts.append(part)
            if part.count(b'"') % 2:
                if not _END_OF_A_CELL.match(part):
                    break
                self.warn(start, f"taking a cell in quotes to go on until line {number}")
                return b" ".join(parts)
        raise self.error(start, UNCLOSED_QUOTE)

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(self._placed(line, cause))

    def warn(self, line: int | None, remark: str) -> None:
        warn(self._placed(line, remark))

    def _placed(self, line: int | None, text: str) -> str:
        return f"{self.name}: {text}" if line is None else f"{self.name}, line {line}: {text}"
