"""Splits a line into cells. Nothing inside quotes or brackets separates."""

import re
import sys
from typing import NamedTuple

from allsat2._io.graphs.source import UNCLOSED_QUOTE, GraphSource, Line

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
NO_VALUE = re.compile(r"(?i:nan|-?inf)|NA|N/A|NULL|null|None")
WEIGHT = re.compile(rf"{NUMBER.pattern}|[0-9.][0-9.,]*|{NO_VALUE.pattern}")
BLANKS = re.compile(r"[ \t]+")
SAYING_THE_SEPARATOR = "--graph-format csv, tsv or blanks says what separates the labels"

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


def cells_of(line: Masked, separator: re.Pattern[str], source: GraphSource) -> list[str]:
    cells = raw_cells(line, separator)
    if '"' in line.text or "'" in line.text:
        cells = [_unquoted(cell, line.number, source) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unquoted(cell: str, line: int, source: GraphSource) -> str:
    if re.fullmatch(_QUOTED, cell):
        return cell[1:-1].replace('""', '"').strip()
    if cell.startswith('"'):
        raise source.error(line, UNCLOSED_QUOTE)
    return cell
