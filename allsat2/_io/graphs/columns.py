"""Settles whether a list of edges starts with titles, and which of its columns hold the ends."""

import itertools
import re
from typing import NamedTuple

from allsat2._io.graphs.source import GraphSource
from allsat2._io.tables.cells import NUMBER, WEIGHT, Cells
from allsat2._io.tables.rows import is_blank, means_an_index, plain
from allsat2._support.errors import quote
from allsat2._types.names import in_one_form

_NOUN = "(?:node|vertex|id|nodeid|name|label)"
_FIRST_END = re.compile(rf"{_NOUN}?(?:source|src|from|parent|lower){_NOUN}?|(?:node|id)1")
_SECOND_END = re.compile(rf"{_NOUN}?(?:target|dst|to|child|upper){_NOUN}?|(?:node|id)2")
_WEIGHT_TITLE = re.compile(r"w|weights?|values?|data|dist|distance|costs?|length|score|count")
_LONGEST_SIZE = 9  # digits
_KEEPING = "--no-header reads it as an edge"


class Layout(NamedTuple):
    rows: list[Cells]
    """Without the header."""
    ends: tuple[int, int] = (0, 1)
    width: int | None = None
    """So many columns may hold anything. None allows only a weight beside the ends."""
    vertices: range = range(0)
    """Those that a header of sizes declares."""


def layout_of(source: GraphSource, rows: list[Cells]) -> Layout:
    header, columns = source.reading.header, source.reading.columns
    first, rest = rows[0], rows[1:]
    if columns and not _are_given_by_number(columns):
        if header is False:
            raise source.error(None, "with --no-header, --columns takes numbers")
        header = True
    if header is not False and not columns and (sized := _with_sizes(source, rows)):
        return sized
    widest = max(2, *(len(row.cells) for row in rows)) if columns else 2
    chosen = _chosen_ends(source, first, widest) if columns else None
    if header is None:
        header = _are_titles(source, first, rest, chosen)
    if not header:
        return Layout(rows, chosen, widest) if chosen else Layout(rows)

    titles = first.cells
    rest = [row for row in rest if row.cells != titles]  # Joined files repeat them.
    if titles[0] and are_numbered(rest, len(titles)) and not _are_given_by_number(columns):
        cure = "if the first column numbers the rows, give the ends by number, as in --columns 2,3"
        source.warn(first.number, f"taking the last column to be the one without a title; {cure}")
    if chosen:
        return Layout(rest, chosen, widest)
    ends = titled_ends(titles) or _first_ends(source, first.number, titles, rest)
    return Layout(rest, ends, max(len(titles), 2))


def _are_given_by_number(columns: tuple[str | int, str | int] | None) -> bool:
    return columns is not None and all(isinstance(column, int) for column in columns)


def titled_ends(titles: list[str]) -> tuple[int, int] | None:
    """The columns whose titles are known to mean the two ends."""
    words = list(map(plain, titles))
    firsts, seconds = (
        [index for index, title in enumerate(words) if pattern.fullmatch(title)]
        for pattern in (_FIRST_END, _SECOND_END)
    )
    return (firsts[0], seconds[0]) if firsts and seconds else None


def _first_ends(
    source: GraphSource, line: int, titles: list[str], rest: list[Cells]
) -> tuple[int, int]:
    if len(titles) <= 2:
        return 0, 1
    # Under "id,friend,weight", the ids are vertices.
    is_an_index = is_blank(titles[0]) or (
        means_an_index(titles[0])
        and not _WEIGHT_TITLE.fullmatch(plain(titles[2]))
        and len({row.cells[0] for row in rest}) == len(rest)
    )
    start = int(is_an_index)
    if len(titles) > 3 or not is_blank(titles[0]):
        taken = " and ".join(map(quote, titles[start : start + 2]))
        source.warn(line, f"taking the columns {taken} for the ends; --columns chooses others")
    return start, start + 1


def _chosen_ends(source: GraphSource, first: Cells, widest: int) -> tuple[int, int]:
    def index_of(column: str | int) -> int:
        if isinstance(column, int):
            if not 1 <= column <= widest:
                cause = f"--columns counts from 1 to {widest}, not {column}"
                raise source.error(first.number, cause)
            return column - 1
        for fold in (str, str.casefold):
            found = [i for i, title in enumerate(first.cells) if fold(title) == fold(column)]
            if len(found) == 1:
                return found[0]
        titles = quote(", ".join(first.cells), 200)
        raise source.error(first.number, f"--columns: {quote(column)} is not one of {titles}")

    assert source.reading.columns is not None
    one, other = map(index_of, source.reading.columns)
    if one == other:
        raise source.error(None, "--columns names one column twice")
    return one, other


def _are_titles(
    source: GraphSource, first: Cells, rest: list[Cells], ends: tuple[int, int] | None
) -> bool:
    titles = first.cells
    has_an_index = len(titles) > 2 and not titles[0]
    known_ends = titled_ends(titles)
    are_known = known_ends is not None
    # "node2 node1" is an edge, and so is "node1 node2" if "node2 node3" follows.
    if known_ends and titles[0][-1:].isdigit():
        are_alone = all(set(titles).isdisjoint(row.cells) or row.cells == titles for row in rest)
        are_known = are_alone and known_ends[0] < known_ends[1]
    if has_an_index or are_known or _stand_over_numbers(titles, rest):
        source.warn(first.number, f"taking this line for the titles of the columns; {_KEEPING}")
        return True
    if _stands_apart(first, rest, ends or (0, 1)):
        remark = f"taking {quote(first.text)} for an edge, though no other line has its labels"
        source.warn(first.number, f"{remark}; --header skips it, and --no-header keeps it")
    return False


def _stand_over_numbers(titles: list[str], rest: list[Cells]) -> bool:
    """Two columns of numbers with words on top; or one, if it is that of the weights."""
    if len(titles) < 2 or any(NUMBER.fullmatch(t) or t.startswith("{") for t in titles):
        return False
    if any(map(WEIGHT.fullmatch, titles[2:])):
        return False

    def holds_numbers(column: int) -> bool:
        cells = [cell for row in rest for cell in row.cells[column : column + 1] if cell]
        return bool(cells) and all(map(NUMBER.fullmatch, cells))

    rest = [row for row in rest if row.cells != titles]
    if any(map(holds_numbers, range(2, len(titles)))):
        return True
    return holds_numbers(0) and holds_numbers(1)


def _stands_apart(first: Cells, rest: list[Cells], ends: tuple[int, int]) -> bool:
    """Whether its labels may be titles: they come only here, and are no numbers among numbers."""
    labels = [first.cells[end] for end in ends if end < len(first.cells)]
    has_more_edges = any(len(row.cells) > 1 for row in rest)
    if len(labels) < 2 or not has_more_edges or labels[0].startswith(("(", "[", "{")):
        return False
    if len(first.cells) > 2 and WEIGHT.fullmatch(first.cells[-1]):
        return False  # A weight is no title.
    cells = [cell for row in rest for cell in row.cells]
    if any(label in cells for label in labels):  # Most often so, and quick to see.
        return False
    others = set(map(in_one_form, cells))
    if any(in_one_form(label) in others for label in labels):
        return False
    if any(map(NUMBER.fullmatch, labels)):
        return not any(map(NUMBER.fullmatch, others))
    # In a matching like "a b", "c d", nothing sets the first line apart.
    lengths = {len(label) for label in (*labels, *others)}
    return len(lengths) > 1 or len(others) < len(cells)


def are_numbered(rows: list[Cells], titles: int) -> bool:
    """As R writes them: from 1, with a cell more than there are titles."""
    fits = (len(r.cells) == titles + 1 and r.cells[0] == str(i) for i, r in enumerate(rows, 1))
    return bool(rows) and all(fits)


def _with_sizes(source: GraphSource, rows: list[Cells]) -> Layout | None:
    """Some files start with their numbers of vertices and edges, on one line or on two."""
    lone = list(itertools.takewhile(lambda row: len(row.cells) == 1, rows[:3]))
    top = lone if len(lone) in (1, 2) else rows[:1]
    sizes, body = [cell for row in top for cell in row.cells], rows[len(top) :]
    if len(sizes) > 3 or not all(map(_is_a_size, sizes)):
        return None
    count, edges = int(sizes[0]), sum(len(row.cells) > 1 for row in body)
    # Matrix Market has the rows and the columns before the entries.
    fits = [int(size) for size in sizes[1:]] in ([], [edges], [count, edges])
    if not (fits or source.reading.header):
        return None
    labels = {cell for row in body for cell in row.cells[:2]}
    numbers = set(map(int, labels)) if all(map(_is_a_size, labels)) else {-1}
    start = int(0 not in numbers)
    vertices = range(start, start + count)
    if not all(number in vertices for number in numbers):
        vertices = range(0)  # The labels do not number them.
        if len(labels) != count and not source.reading.header:
            return None
        if len(labels) != count and fits:
            raise source.error(top[0].number, f"the file has {len(labels)} vertices, not {count}")
    if source.reading.header:
        if not fits:
            source.warn(top[-1].number, f"the file has {edges} edges, not {sizes[-1]}")
        return Layout(body, vertices=vertices if fits else range(0))
    has_weights = len(top[0].cells) == 2 and all(len(row.cells) == 3 for row in body)
    if edges and (has_weights or (len(top) == 2 and len(labels) == count)):
        remark = "taking the first two numbers for the sizes; --no-header reads them as labels"
        source.warn(top[0].number, remark)
        return Layout(body, vertices=vertices)
    is_the_same_graph = len(sizes) == 1 and start == 1 and len(labels | {*sizes}) == len(vertices)
    if edges and not is_the_same_graph:
        cure = "--header takes them for that, and --no-header for labels"
        source.warn(top[0].number, f"taking these for labels, but they may be sizes; {cure}")
    return None


def _is_a_size(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= _LONGEST_SIZE
