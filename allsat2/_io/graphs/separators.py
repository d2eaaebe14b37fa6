"""Settles what separates the labels of a list of edges, from all its lines, and splits them."""

import re

from allsat2._io.graphs.arrows import ANY_GAP, has_arrows, split_at_arrows
from allsat2._io.graphs.remarks import without_further_remarks, without_remarks
from allsat2._io.graphs.source import SAYING_THE_SEPARATOR, GraphSource
from allsat2._io.tables.cells import BLANKS, NUMBER, Cells, Masked, raw_cells, split_at
from allsat2._io.tables.rows import bare_rows, unsplit_rows
from allsat2._support.errors import quote

_FIRM = {"\t": "tabs", ";": "semicolons", ",": "commas"}
# These are parts of labels too, so they separate only where nothing else does.
_LAST_RESORTS = ["|", "\xa0", "--", *"<>:-=/~\u2013"]
# Blanks separate these, though they hold a comma or a tab: a weight's, or that of coordinates.
_BLANKS_AFTER_ALL = re.compile(
    r"[^\s,;]+ +[^\s,;]+\s+-?[0-9]+[.,][0-9]+|[0-9]+ +[0-9]+\t[0-9]+"
    r"|-?[0-9]+(,-?[0-9]+)+ +-?[0-9]+(,-?[0-9]+)+"
)


def split_lines(source: GraphSource) -> list[Cells]:
    rows, mark = unsplit_rows(source)
    rows = bare_rows(without_remarks(source, rows))
    if mark is None and source.reading.format in ("csv", "tsv", "blanks"):
        commonest = max(";,", key=lambda mark: len(_having(rows, mark)))
        mark = {"csv": commonest, "tsv": "\t", "blanks": " "}[source.reading.format]
    if mark is not None:
        return _split(source, rows, mark)

    mark = max(_FIRM, key=lambda mark: _votes(rows, mark))
    firm = _having(rows, mark)
    if has_arrows(rows, firm, mark):
        split = split_at_arrows(source, without_further_remarks(source, rows, "->"))
        return _holding_every_line(source, split, rows, "arrows")
    if not firm:
        mark = _last_resort(source, rows) or " "
    elif _are_blanks_meant(source, rows, firm, mark):
        mark = " "
    name = _FIRM.get(mark, "blanks" if mark == " " else quote(mark))
    return _holding_every_line(source, _split(source, rows, mark), rows, name)


def _having(rows: list[Masked], mark: str) -> list[Masked]:
    return [row for row in rows if mark in row.mask]


def _votes(rows: list[Masked], mark: str) -> float:
    """Half a line's vote for a tab that pads a comma, and for a comma like that of "Doe, Jo"."""
    having = _having(rows, mark)
    weak = {"\t": (",\t", ";\t"), ",": (", ",), ";": ()}[mark]
    return len(having) - sum(len(_having(having, text)) for text in weak) / 2


def _split(source: GraphSource, rows: list[Masked], mark: str) -> list[Cells]:
    return split_at(mark, without_further_remarks(source, rows, mark), source)


def _last_resort(source: GraphSource, rows: list[Masked]) -> str | None:
    """A mark that most lines have, if blanks would leave those whole."""
    whole = [row for row in rows if " " not in row.mask]
    for mark in _LAST_RESORTS:
        if not any(mark in row.mask[1:-1] for row in whole):
            continue
        having = [row for row in rows if mark in row.mask[1:-1]]
        is_in_most = mark in "|\xa0" or 3 * len(_having(whole, mark)) > 2 * len(rows)
        is_in_all_pairs = all(mark in row.mask for row in rows if " " in row.mask)
        is_once = mark in "|\xa0" or all(row.mask.count(mark) == 1 for row in having)
        if is_in_most and is_in_all_pairs and is_once:
            if mark not in "|\xa0" and source.reading.format is None:
                cure = "--graph-format blanks makes it a part of them"
                source.warn(having[0].number, f"taking {quote(mark)} to separate labels; {cure}")
            return mark
    return None


def _are_blanks_meant(
    source: GraphSource, rows: list[Masked], firm: list[Masked], mark: str
) -> bool:
    if all(_BLANKS_AFTER_ALL.fullmatch(row.mask) for row in firm):
        return True
    others = [row for row in rows if mark not in row.mask and " " in row.mask]
    if not others:
        return False
    if mark != "\t":
        if source.suffix != ".csv" and _may_be_pairs_of_words(firm, others):
            cause = f"blanks or {_FIRM[mark]} may separate the labels; {SAYING_THE_SEPARATOR}"
            raise source.error(firm[0].number, cause)
        return False
    if any(" " in cell.strip() for row in firm for cell in row.mask.split("\t")[:2]):
        return False
    known = {cell for row in firm for cell in raw_cells(row, BLANKS)}
    words = [word for row in others for word in raw_cells(row, BLANKS)[:2]]
    if all(word in known or NUMBER.fullmatch(word) for word in words):
        return True
    if source.suffix != ".tsv" and known.isdisjoint(words) and source.reading.format is None:
        cure = "--graph-format tsv makes it one label"
        source.warn(others[0].number, f"taking {quote(others[0].text)} for an edge; {cure}")
    return source.suffix != ".tsv"


def _may_be_pairs_of_words(firm: list[Masked], others: list[Masked]) -> bool:
    """Blanks would give each line two labels, and most lines have nothing else or share one."""
    with_mark, without = ([raw_cells(row, BLANKS) for row in rows] for rows in (firm, others))
    if any(len(words) != 2 for words in (*with_mark, *without)):
        return False
    shared = {word for words in with_mark for word in words}
    return len(others) > len(firm) or any(not shared.isdisjoint(words) for words in without)


def _holding_every_line(
    source: GraphSource, split: list[Cells], rows: list[Masked], separators: str
) -> list[Cells]:
    """A lone label may be an edge that has another separator than the rest."""
    lone = {row.number for row in split if len(row.cells) == 1}
    suspects = [row for row in rows if row.number in lone and ANY_GAP.search(row.mask)]
    known = {c for row in split if len(row.cells) > 1 for c in row.cells[:2]} if suspects else set()
    are_most, doubted = 2 * len(suspects) > len(rows), None
    for row in suspects:
        if row.text in known:
            continue
        parts = raw_cells(row, ANY_GAP)
        familiar = [part in known or bool(re.fullmatch("[0-9]+", part)) for part in parts]
        is_partly_known = not known.isdisjoint(parts)
        is_packed = re.search(r"[,;|]\S|\t|[-=]>", row.mask)
        if all(familiar) or is_packed or (is_partly_known and are_most):
            cause = f"{separators} separate the labels in other lines, but not in {quote(row.text)}"
            raise source.error(row.number, f"{cause}; mend it, or {SAYING_THE_SEPARATOR}")
        doubted = doubted or (row if is_partly_known or are_most else None)
    if doubted is not None:
        remark = f"taking {quote(doubted.text)} for one label, as {separators} separate them"
        source.warn(doubted.number, f"{remark}; {SAYING_THE_SEPARATOR}")
    return split
