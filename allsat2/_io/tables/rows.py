"""The rows of a table before they are split, without what spreadsheets and Python add to them."""

import re

from allsat2._io.tables.cells import Masked, masked
from allsat2._io.tables.source import Line, TableSource

MOST_HEADINGS = 5  # lines above the titles

_NAMED_SEPARATOR = re.compile(r'"?sep=([^"]?)"?[,;]*', re.IGNORECASE)  # Excel's first line
_WRAPPED = re.compile(r"[(\[{](.*)[)\]}]")
_PYTHON_STRING = re.compile(r"'([^'\"]*)'")
_TOTAL = re.compile(r"(?:grand|sub)?(?:totals?|sum)|summe|gesamt|totale|totaal|somme|suma")
_INDEX_TITLE = re.compile(r"index|idx|id|no|nr|row|edge|edgeid")


def unsplit_rows(source: TableSource) -> tuple[list[Masked], str | None]:
    """Also the separator, if the file names it."""
    mark, lines = None, source.lines()
    if named := _NAMED_SEPARATOR.fullmatch(next(source.lines(), Line(1, "")).text):
        mark = named[1] or "\t"  # A tab has been stripped.
        next(lines)
    return list(map(masked, lines)), mark


def bare_rows(rows: list[Masked]) -> list[Masked]:
    return _without_wrapping([row for row in map(_without_empty_cells, rows) if row.text])


def plain(title: str) -> str:
    return re.sub(r"[\W_]", "", title).lower()


def is_blank(title: str) -> bool:
    """pandas leaves that of its index so, and reads it back as "Unnamed: 0"."""
    return plain(title) in ("", "unnamed0")


def means_an_index(title: str) -> bool:
    return bool(_INDEX_TITLE.fullmatch(plain(title)))


def means_a_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(plain(cell)))


def _without_empty_cells(row: Masked) -> Masked:
    """Spreadsheets add them at the end."""
    return row.part(0, len(row.mask.rstrip(" \t,;"))) if row.mask[-1] in ",;" else row


def _without_wrapping(rows: list[Masked]) -> list[Masked]:
    """Python prints a pair as (1, 2) or ('a', 'b')."""
    if not all(_WRAPPED.fullmatch(row.text) and not row.mask.strip("_") for row in rows):
        return rows
    inner = (Line(row.number, _PYTHON_STRING.sub(r'"\1"', row.text[1:-1])) for row in rows)
    return list(map(masked, inner))
