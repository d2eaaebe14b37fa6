"""A # after the labels may start a remark, or be a part of one like "Issue #12"."""

import re

from allsat2._io.graphs.source import GraphSource
from allsat2._io.tables.cells import NUMBER, Masked
from allsat2._support.errors import quote

_WORDS = r"[^\s,;]+\s+[^\s,;]+(?:\s+[^\s,;]+)?"
_NUMBERS = rf"{NUMBER.pattern}(?:[\s,;]+{NUMBER.pattern}){{1,2}}"
_SURE = re.compile(rf"{_WORDS}(\s+#(?:\s+(?![0-9]+$)\S.*)?)|{_NUMBERS}(\s+#.*)")
_AFTER_BLANKS = re.compile(rf"{_WORDS}(\s+#[^,;\t]*)")
_LIKELY = re.compile(r"[^\s,;]( +# +[^\d\s,;].*)")


def without_remarks(source: GraphSource, rows: list[Masked]) -> list[Masked]:
    """Without those that are remarks whatever separates the labels."""
    if b"#" not in source.data:
        return rows
    return [_cut(row, _SURE.fullmatch(row.mask)) if "#" in row.mask else row for row in rows]


def without_further_remarks(source: GraphSource, rows: list[Masked], mark: str) -> list[Masked]:
    """Without those that only the separator `mark` shows to be remarks."""
    if b"#" not in source.data:
        return rows
    find = _AFTER_BLANKS.fullmatch if mark == " " else _in_last_cell
    kept = [_cut(row, find(row.mask)) if "#" in row.mask else row for row in rows]
    changed = (pair for pair in zip(rows, kept, strict=True) if pair[0] is not pair[1])
    if mark != " " and (pair := next(changed, None)):
        remark = quote(pair[0].text.removeprefix(pair[1].text).strip())
        source.warn(pair[0].number, f"taking {remark} for a remark; quotes keep it in the label")
    return kept


def _in_last_cell(mask: str) -> re.Match[str] | None:
    return _LIKELY.search(mask, 1 + max(map(mask.rfind, ",;\t")))


def _cut(row: Masked, remark: re.Match[str] | None) -> Masked:
    return row if remark is None else row.part(0, remark.start(remark.lastindex or 0))
