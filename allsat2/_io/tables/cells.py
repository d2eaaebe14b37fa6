"""Splits a line into cells. Nothing inside quotes or brackets separates."""

import re
import sys
from typing import NamedTuple

from allsat2._io.tables.source import UNCLOSED_QUOTE, Line, TableSource

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
NO_VALUE = re.compile(r"(?i:nan|-?inf)|NA|N/A|NULL|null|None")
WEIGHT = re.compile(rf"{NUMBER.pattern}|[0-9.][0-9.,]*|{NO_VALUE.pattern}")
BLANKS = re.compile(r"[ \t]+")

_MAY_HOLD_A_GROUP = re.compile(r"""["'(\[{]""")
_QUOTED = r'"(?:[^"]|"")*"'
_IN_QUOTES = re.compile(rf"""(?<![\w"']){_QUOTED}|(?<![\w"'])'[^']*'(?![\w'])""")
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_DEEPEST_BRACKETS = 8
_FILLER = "_"


class Masked(NamedTuple):
    """A line, and a `mask` of the same length in which each group is filled in."""

    number: int
    text: str
    mask: str

    def part(self, start: int, end: int | None = None) -> "Masked":
        return Masked(self.number, self.text[start:end], self.mask[start:end])


class Cells(NamedTuple):
    number: int
    cells: list[str]
    text: str


def masked(line: Line) -> Masked:
    number, text = line
    if not _MAY_HOLD_A_GROUP.search(text):
        return Masked(number, text, text)
    mask = _IN_QUOTES.sub(_filled, text)
    for _ in range(_DEEPEST_BRACKETS):
        mask, groups = _IN_BRACKETS.subn(_filled, mask)
        if not groups:
            break
    return Masked(number, text, mask)


def _filled(group: re.Match[str]) -> str:
    return _FILLER * len(group[0])


def raw_cells(line: Masked, separator: re.Pattern[str]) -> list[str]:
    """With their quotes."""
    if line.text == line.mask:
        return [*map(sys.intern, map(str.strip, separator.split(line.text)))]  # Labels recur.
    cells, start = [], 0
    for gap in separator.finditer(line.mask):
        cells.append(line.text[start : gap.start()].strip())
        start = gap.end()
    return [*cells, line.text[start:].strip()]


def cells_of(line: Masked, separator: re.Pattern[str], source: TableSource) -> list[str]:
    cells = raw_cells(line, separator)
    if '"' in line.text or "'" in line.text:
        cells = [_unquoted(cell, line.number, source) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_at(mark: str, lines: list[Masked], source: TableSource) -> list[Cells]:
    """Those that hold anything. The mark " " stands for any blanks."""
    separator = BLANKS if mark == " " else re.compile(re.escape(mark))
    split = (Cells(line.number, cells_of(line, separator, source), line.text) for line in lines)
    return [row for row in split if row.cells]


def _unquoted(cell: str, line: int, source: TableSource) -> str:
    if re.fullmatch(_QUOTED, cell):
        return cell[1:-1].replace('""', '"').strip()
    if cell.startswith('"'):
        raise source.error(line, UNCLOSED_QUOTE)
    return cell
