"""Sorts the lines of a table of weights or costs into comments, titles, totals and entries."""

import contextlib
import itertools
import re
from collections.abc import Iterable
from typing import NamedTuple

from allsat2._io.tables.cells import Cells, Masked, masked, split_at
from allsat2._io.tables.literal_columns import (
    ROWS_TO_JUDGE_BY,
    Columns,
    is_a_known_title,
    is_a_title_of_numbers,
)
from allsat2._io.tables.numbers import is_a_number
from allsat2._io.tables.rows import MOST_HEADINGS, bare_rows, means_a_total, unsplit_rows
from allsat2._io.tables.source import Line, TableSource
from allsat2._io.text import Text, decode_name
from allsat2._io.vocabulary import Vocabulary
from allsat2._support.errors import InputError, quote

# The earlier wins a tie: a comma may be a decimal one, and blanks may stand beside any other.
_FIRM_SEPARATORS = ";\t,"
_SEPARATORS = _FIRM_SEPARATORS + "|=: "
_MOST_GAPS_IN_A_NAME = 20
_COMMENT_MARKS = "#%/ "
_REMARK = re.compile(r"[0-9%\"][ \t]+(#(?:\s|[^,;\t]*$))")


class LiteralSource(TableSource):
    def __init__(self, text: Text, words: Vocabulary) -> None:
        super().__init__(text)
        self.words = words
        self.comments: dict[int, str] = {}  # by line, once `lines` has passed them

    def _is_a_comment(self, number: int, raw: bytes) -> bool:
        """A known name like #rust starts none."""
        line = decode_name(raw)
        gaps = itertools.islice(re.finditer(f"[{_SEPARATORS}]|$", line), _MOST_GAPS_IN_A_NAME)
        if not line.startswith("# ") and any(self.words.knows(line[: gap.start()]) for gap in gaps):
            return False
        self.comments[number] = line
        return True


class Entry(NamedTuple):
    line: int
    literal: str
    number: str


def entries_of(source: LiteralSource, noun: str) -> tuple[list[Entry], str]:
    """Also the separator. `noun` is "weight" or "cost"."""
    lines, named = unsplit_rows(source)
    lines = bare_rows([_without_remark(source, line) for line in lines])
    mark = named or max(_SEPARATORS, key=lambda mark: _fit(source, lines, mark))
    titles, rows = _titles_and_rest(source, split_at(mark, lines, source))
    if not rows:
        raise source.error(None, "it has no line with a literal and a number")
    titles = _with_index_title(titles or _titles_in_a_comment(source, rows, mark), rows)
    literals, numbers = Columns(source, titles, rows, source.words.knows).chosen(noun)
    _warn_of_an_entry_in_a_comment(source, mark, literals, numbers)
    if mark == "," and titles:
        _warn_of_a_cut_number(source, rows, numbers)
    entries, has_more = [], False
    for line, cells, text in rows:
        chosen = [cells[at] if at < len(cells) else "" for at in (literals, numbers)]
        if means_a_total(cells[0]) and not any(map(source.words.knows, (cells[0], chosen[0]))):
            source.warn(line, f"taking {quote(text)} for a total, which is skipped")
            continue
        others = [cell for at, cell in enumerate(cells) if cell and at not in (literals, numbers)]
        if titles is None:
            # In "a,1,200" the comma may have cut a number in two.
            fits = not others or (mark in _FIRM_SEPARATORS and not any(map(is_a_number, others)))
        else:
            fits = len(cells) <= max(len(titles.cells), 2)
        if not fits or not all(chosen):
            cure = "" if fits else "; more columns need titles, and a separator in a cell quotes"
            raise source.error(line, f"expected a literal and a number, found {quote(text)}{cure}")
        if others and titles is None and not has_more:
            source.warn(line, f"ignoring {quote(others[0])}, and all else beside the {noun}s")
            has_more = True
        entries.append(Entry(line, *chosen))
    return entries, mark


def _warn_of_a_cut_number(source: LiteralSource, rows: list[Cells], column: int) -> None:
    """In "frame,1,200" the 200 has slipped into the next column, where the others have words."""
    following = [(row, row.cells[column + 1]) for row in rows if len(row.cells) > column + 1]
    slipped = [row for row, cell in following if is_a_number(cell)]
    if slipped and any(cell and not is_a_number(cell) for _, cell in following):
        cause = f"a comma may have cut a number in {quote(slipped[0].text)}; put it in quotes"
        source.warn(slipped[0].number, cause)


def _without_remark(source: LiteralSource, line: Masked) -> Masked:
    """One may follow a number, unless it is a name."""
    remark = _REMARK.search(line.mask) if "#" in line.mask else None
    if remark is None or source.words.knows(line.text[remark.start(1) :]):
        return line
    return line.part(0, remark.start() + 1)


def _tried(source: LiteralSource, lines: Iterable[Masked], mark: str) -> list[Cells]:
    """Those that the mark can split."""
    rows = []
    for line in lines:
        with contextlib.suppress(InputError):
            rows += split_at(mark, [line], source)
    return rows


def _fit(source: LiteralSource, lines: list[Masked], mark: str) -> tuple[int, int]:
    """How many lines it gives a literal and a number, and how many two cells at least."""

    def is_an_entry(cells: list[str]) -> bool:
        literals = [at for at, cell in enumerate(cells) if source.words.knows(cell)]
        numbers = [at for at, cell in enumerate(cells) if is_a_number(cell)]
        return bool(literals and numbers) and len({*literals, *numbers}) > 1

    rows = [row.cells for row in _tried(source, lines[:ROWS_TO_JUDGE_BY], mark)]
    return sum(map(is_an_entry, rows)), sum(len(cells) > 1 for cells in rows)


def _titles_and_rest(source: LiteralSource, rows: list[Cells]) -> tuple[Cells | None, list[Cells]]:
    def is_text(cells: list[str]) -> bool:
        if cells == ["", "0"]:  # pandas' titles of a Series
            return True
        if any(map(is_a_number, cells)):
            return False
        return any(map(is_a_title_of_numbers, cells[1:])) or not any(map(source.words.knows, cells))

    top = next((at for at, row in enumerate(rows) if not is_text(row.cells)), len(rows))
    if top == 0 or top > MOST_HEADINGS + 1:
        return None, rows
    first, titles = rows[0], rows[top - 1] if len(rows[top - 1].cells) > 1 else None
    if titles is not first:
        source.warn(first.number, f"taking {quote(first.text)} for a heading")
    elif first.cells[0] and not any(map(is_a_known_title, first.cells)):
        source.warn(first.number, f"taking {quote(first.text)} for the titles of the columns")
    # Joined files repeat the titles.
    return titles, [row for row in rows[top:] if titles is None or row.cells != titles.cells]


def _titles_in_a_comment(source: LiteralSource, rows: list[Cells], mark: str) -> Cells | None:
    """NumPy writes them so."""
    number = rows[0].number - 1
    line = masked(Line(number, source.comments.get(number, "").lstrip(_COMMENT_MARKS)))
    for titles in _tried(source, [line], mark):
        cells = titles.cells
        if len(cells) != len(rows[0].cells) or any(map(is_a_number, cells)):
            continue
        known = [is_a_known_title(cell) and " " not in cell for cell in cells]
        # A remark like "costs, EUR" or "weights by hand" has the same shape.
        if all(known) or (any(known) and len(cells) > 2 and mark != " "):
            return titles
    return None


def _with_index_title(titles: Cells | None, rows: list[Cells]) -> Cells | None:
    """R and pandas print the numbers of the rows before the names, under no title."""

    def is_numbered(cells: list[str]) -> bool:
        is_wider = titles is not None and len(cells) == len(titles.cells) + 1
        return is_wider and cells[0].isdecimal() and not is_a_number(cells[1])

    if titles is not None and all(is_numbered(row.cells) for row in rows):
        return titles._replace(cells=["", *titles.cells])
    return titles


def _warn_of_an_entry_in_a_comment(
    source: LiteralSource, mark: str, literals: int, numbers: int
) -> None:
    """It may be a mistyped name like #Rust, or have a cell like #ff0000 or #N/A in front."""
    comments = (masked(Line(*comment)) for comment in source.comments.items())
    for line, cells, text in _tried(source, comments, mark):
        if len(cells) <= max(literals, numbers) or cells[0] in ("#", "%", "//"):
            continue
        if literals == 0:
            is_switched_off = source.words.knows(cells[0].lstrip(_COMMENT_MARKS))
            is_an_entry = not (is_switched_off or text[1] == " ") and is_a_number(cells[numbers])
        else:
            is_an_entry = source.words.knows(cells[literals])
        if is_an_entry:
            cure = "a cell that starts so needs quotes"
            source.warn(
                line, f"taking {quote(text)} for a comment, though it fits the table; {cure}"
            )
            return
