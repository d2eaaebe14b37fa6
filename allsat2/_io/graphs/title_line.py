"""Puts a line of titles in its place: first in the file, with a cell for each column."""

from allsat2._io.graphs.columns import are_numbered, titled_ends
from allsat2._io.graphs.source import GraphSource
from allsat2._io.tables.cells import NUMBER, WEIGHT, Cells
from allsat2._io.tables.rows import MOST_HEADINGS


def without_headings(source: GraphSource, rows: list[Cells]) -> list[Cells]:
    """Spreadsheets may have a few lines above known titles. Their words come nowhere else."""
    top = rows[: MOST_HEADINGS + 1]
    start = next((index for index, row in enumerate(top) if titled_ends(row.cells)), 0)
    if not start or source.reading.header is False:
        return rows
    if top[start].cells[0][-1:].isdigit():  # "node1 node2" may well be an edge.
        return rows
    words = {cell for row in top[: start + 1] for cell in row.cells if cell}
    if not rows[start + 1 :] or not all(words.isdisjoint(row.cells) for row in rows[start + 1 :]):
        return rows
    remark = f"taking what is above line {rows[start].number} for a heading"
    source.warn(rows[0].number, f"{remark}; --no-header reads all lines as edges")
    return rows[start:]


def with_index_title(source: GraphSource, rows: list[Cells]) -> list[Cells]:
    """R has no title for its row numbers, and pandas' is blank. They get an empty one."""
    if len(rows) < 2 or source.reading.header is False or not rows[0].cells[0]:
        return rows
    (number, titles, _), rest = rows[0], rows[1:]
    if max(len(row.cells) for row in rest) != len(titles) + 1 or len(titles) < 2:
        return rows
    lines = source.data.split(b"\n", rest[0].number)
    margin, next_margin = lines[number - 1][:1], lines[rest[0].number - 1][:1]
    is_indented = margin in (b" ", b"\t") and next_margin not in (b" ", b"\t")
    is_counted = all(row.cells[0].isdecimal() for row in rest)
    if any(map(NUMBER.fullmatch, titles)):
        are_positions = titles == list(map(str, range(len(titles))))
        has_index = is_indented and (margin == b"\t" or are_positions)
    elif are_numbered(rest, len(titles)):
        lasts = (row.cells[-1] for row in rest)
        may_be_weights = len(titles) == 2 and any(WEIGHT.fullmatch(x) or x[0] == "{" for x in lasts)
        has_index = is_indented or rest[0].text.startswith('"') or not may_be_weights
    else:
        is_quoted = rest[0].text.startswith('"1"')
        has_index = (is_indented and margin == b"\t") or (is_counted and (is_indented or is_quoted))
    return [rows[0]._replace(cells=["", *titles]), *rest] if has_index else rows
