"""Settles the layout of a table of weights or costs: its separator, titles and two columns.

The literals are known beforehand. So the cells tell most of it, and titles tell the rest.
"""

import contextlib
import itertools
import re
from collections.abc import Callable
from typing import NamedTuple

from allsat2._io.tables.cells import Cells, Masked, split_at
from allsat2._io.tables.numbers import is_a_number
from allsat2._io.tables.rows import (
    MOST_HEADINGS,
    bare_rows,
    is_blank,
    means_a_total,
    means_an_index,
    unsplit_rows,
)
from allsat2._io.tables.source import TableSource
from allsat2._io.text import Text, decode_name
from allsat2._io.vocabulary import Vocabulary
from allsat2._support.errors import InputError, quote

# A comma may be a decimal one beside the others, and blanks may be parts of names.
_FIRM_SEPARATORS = ";\t,"
_SEPARATORS = _FIRM_SEPARATORS + " |=:"
_ROWS_TO_JUDGE_BY = 200
_MOST_GAPS_IN_A_NAME = 20
_REMARK = re.compile(r"[0-9%\"][ \t]+(#(?:\s|[^,;\t]*$))")
_SIGNS = {"true", "false", "+", "-", "pos", "neg", "positive", "negative"}
_LITERAL_TITLES = {"literal", "lit", "variable", "var", "name", "label", "vertex", "node"}
_NUMBER_TITLES = {
    "weight": {"weight", "weights", "w", "probability", "prob", "p", "chance", "share"},
    "cost": {"cost", "costs", "price", "prices"},
}


class LiteralSource(TableSource):
    def __init__(self, text: Text, words: Vocabulary) -> None:
        super().__init__(text)
        self.words = words

    def _starts_with_a_name(self, raw: bytes) -> bool:
        line = decode_name(raw)
        gaps = itertools.islice(re.finditer(f"[{_SEPARATORS}]|$", line), _MOST_GAPS_IN_A_NAME)
        starts = (line[: gap.start()] for gap in gaps)
        return not line.startswith("# ") and any(map(self.words.knows, starts))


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
    literals, numbers = _Columns(source, titles, rows).chosen(noun)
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


def _fit(source: LiteralSource, lines: list[Masked], mark: str) -> tuple[int, int]:
    """How many lines it gives a literal and a number, and how many two cells at least."""
    rows: list[list[str]] = []
    for line in lines[:_ROWS_TO_JUDGE_BY]:
        with contextlib.suppress(InputError):
            rows += (row.cells for row in split_at(mark, [line], source))

    def is_an_entry(cells: list[str]) -> bool:
        literals = [at for at, cell in enumerate(cells) if source.words.knows(cell)]
        numbers = [at for at, cell in enumerate(cells) if is_a_number(cell)]
        return bool(literals and numbers) and len({*literals, *numbers}) > 1

    return sum(map(is_an_entry, rows)), sum(len(cells) > 1 for cells in rows)


def _titles_and_rest(source: LiteralSource, rows: list[Cells]) -> tuple[Cells | None, list[Cells]]:
    def is_text(row: Cells) -> bool:
        if row.cells[0] == "" and row.cells[1:] == ["0"]:  # pandas' titles of a Series
            return True
        if any(map(is_a_number, row.cells)):
            return False
        are_titles = any(
            _has_title(cell, words) for cell in row.cells[1:] for words in _NUMBER_TITLES.values()
        )
        return are_titles or not any(map(source.words.knows, row.cells))

    top = next((at for at, row in enumerate(rows) if not is_text(row)), len(rows))
    if top == 0 or top > MOST_HEADINGS + 1:
        return None, rows
    titles = rows[top - 1] if len(rows[top - 1].cells) > 1 else None
    if top > (titles is not None):
        source.warn(rows[0].number, f"taking {quote(rows[0].text)} for a heading")
    elif any(map(str.isdigit, rows[0].text)) and rows[0].cells[0]:
        source.warn(rows[0].number, f"taking {quote(rows[0].text)} for the titles of the columns")
    # Joined files repeat the titles.
    return titles, [row for row in rows[top:] if titles is None or row.cells != titles.cells]


def _has_title(title: str, words: set[str]) -> bool:
    return not words.isdisjoint(re.findall(r"[^\W\d_]+", title.lower()))


class _Columns:
    def __init__(self, source: LiteralSource, titles: Cells | None, rows: list[Cells]) -> None:
        self._source, self._has_titles = source, titles is not None
        self._line = (titles or rows[0]).number
        self._sample = [row.cells for row in rows[:_ROWS_TO_JUDGE_BY]]
        self._titles = titles.cells if titles else [""] * max(2, *map(len, self._sample))
        knows = source.words.knows
        self._of_literals = self._having(knows)
        self._of_names = self._having(lambda cell: knows(cell) and not is_a_number(cell))
        self._of_numbers = self._having(is_a_number)
        may_have_an_index = titles is not None and len(self._titles) > 2 and 0 in self._of_numbers
        self._first = int(may_have_an_index and is_blank(self._titles[0]))

    def chosen(self, noun: str) -> tuple[int, int]:
        """Those of the literals and of the numbers."""
        literals, is_sure = self._for_literals()
        titled = [at for at in self._titled(_NUMBER_TITLES[noun]) if at != literals]
        if len(self._titles) == 2:
            if literals == 1 and not (self._of_names and titled):
                self._source.warn(self._line, f"taking the first column for the {noun}s")
            return literals, 1 - literals
        numeric = [at for at in self._of_numbers if at != literals and at >= self._first]
        if not self._has_titles:
            return literals, next(iter(numeric), int(literals == 0))
        numeric = [at for at in numeric if not means_an_index(self._titles[at])]
        if len(titled or numeric) != 1:
            cause = f"cannot tell which column has the {noun}s; give just one the title {noun!r}"
            raise self._source.error(self._line, cause)
        (numbers,) = titled or numeric
        may_hold_signs = self._having(lambda cell: cell.lower() in _SIGNS)
        if not is_sure or titled != numeric or may_hold_signs:
            one, other = (quote(self._titles[at]) for at in (literals, numbers))
            taken = f"{one} for the literals and {other} for the {noun}s"
            self._source.warn(self._line, f"taking the columns {taken}, and ignoring the others")
        return literals, numbers

    def _for_literals(self) -> tuple[int, bool]:
        """Also whether no other column could be meant."""
        titled = self._titled(_LITERAL_TITLES)
        if names := self._of_names:
            return next((at for at in names if at in titled), names[0]), len(names) == 1
        # Among numbers only the titles can tell, and a letter like p says too little.
        words = {word for words in _NUMBER_TITLES.values() for word in words if len(word) > 1}
        taken = self._titled(words)
        free = [at for at in range(self._first, len(self._titles)) if at not in taken]
        # The first is kept even if its cells are unknown, for the message about them.
        free = [at for at in free if at == self._first or at in self._of_literals]
        chosen = next((at for at in free if at in titled), None)
        return (next(iter(free), self._first), False) if chosen is None else (chosen, True)

    def _having(self, test: Callable[[str], bool]) -> list[int]:
        """The columns in which at least half of the cells pass."""
        hits = [0] * len(self._titles)
        for cells in self._sample:
            for at, cell in enumerate(cells[: len(hits)]):
                hits[at] += test(cell)
        return [at for at, number in enumerate(hits) if 2 * number >= len(self._sample)]

    def _titled(self, words: set[str]) -> list[int]:
        return [at for at, title in enumerate(self._titles) if _has_title(title, words)]
