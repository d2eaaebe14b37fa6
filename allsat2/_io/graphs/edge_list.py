"""A plain list of edges. What docs/graphs.md says of its lines is settled for the whole file."""

import itertools
import re

from allsat2._io.graphs.adjacency import (
    is_a_titled_matrix,
    matrix_graph,
    may_be_a_matrix,
    may_be_a_matrix_under_titles,
)
from allsat2._io.graphs.columns import Layout, layout_of
from allsat2._io.graphs.doubts import warn_of_doubts
from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.plain_lines import plain_ends
from allsat2._io.graphs.separators import split_lines
from allsat2._io.graphs.source import GraphSource, Reading
from allsat2._io.graphs.title_line import with_index_title, without_headings
from allsat2._io.tables.cells import NUMBER, WEIGHT, Cells
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote
from allsat2._support.memory import require_room
from allsat2._types.graph import Graph

_ATTRIBUTES = re.compile(r"""\{(?:['"][^:]*:.*)?\}""")  # networkx's
_IGNORED = re.compile(rf"{WEIGHT.pattern}|\{{.*|\[.*\]|#.*")  # in a third column
_PLAIN_START = re.compile(rb"(?:# .*\n)*([0-9]+)([ \t,])")
_LEADING_ZERO = re.compile(rb"0(?<![0-9]0)[0-9]")
_FEWEST_PLAIN_LINES = 100  # Fewer may be a matrix.
_BYTES_FOR_A_LABEL = 200
_KONECT = re.compile(rb"% (sym|asym|bip)\b")  # its first line
_TWO_SIDES = re.compile(rb"% bip\b")
_CHOOSING = "--columns A,B names the two ends, and --graph-format adjlist reads lists of neighbours"


def read_edge_list(source: GraphSource) -> Graph:
    return _long_plain_list(source) or _any_list(source)


def _long_plain_list(source: GraphSource) -> Graph | None:
    """One of numbers, under at most some comments, that leaves nothing to settle."""
    start = _PLAIN_START.match(source.data)
    if not start or source.reading not in (Reading(), Reading("edgelist")):
        return None
    text = source.data[start.start(1) :]
    ends = plain_ends(text, b"", start[2])
    edges = len(ends) // 2
    if edges < _FEWEST_PLAIN_LINES or ends[1] == edges - 1 or _LEADING_ZERO.search(text):
        return None  # The first line may have the sizes, and 07 is not 7.
    labels = sorted(set(ends))
    numbers = list(map(dict(zip(labels, itertools.count(1))).__getitem__, ends))
    return Graph(labels, list(zip(numbers[::2], numbers[1::2], strict=True)))


def _any_list(source: GraphSource) -> Graph:
    rows = with_index_title(source, without_headings(source, split_lines(source)))
    if not rows:
        raise source.error(None, "there is no graph header and no edge")
    is_unsaid = source.reading == Reading()
    if is_unsaid and is_a_titled_matrix(rows):
        return matrix_graph(source, rows)
    if _KONECT.match(source.data) and not source.reading.columns:
        rows = _without_times(source, rows)
    elif is_unsaid:
        _refuse_other_shapes(source, rows)
    layout = layout_of(source, rows)
    entries = _entries(source, layout)
    edges = [entry for entry in entries if len(entry) == 2]
    if not entries and not layout.vertices:
        raise source.error(None, "there are only titles, and no edge")
    if not edges and is_unsaid:
        cure = "if that is wrong, --graph-format says how to read it"
        source.warn(None, f"no line has two labels, so the graph has no edge; {cure}")
    if source.reading.format is None and source.reading.header is not False:
        warn_of_doubts(source, layout, entries, rows[0].number)
    if _TWO_SIDES.match(source.data) and source.reading.format is None:
        entries = edges = _on_two_sides(source, entries)
    if len(layout.vertices) > MAX_VARIABLES:
        raise source.error(rows[0].number, f"these are too many vertices; {OVER_THE_LIMIT}")
    require_room(len(layout.vertices) * _BYTES_FOR_A_LABEL, f"{source.name}: its vertices")
    vertices = itertools.chain(map(str, layout.vertices), itertools.chain.from_iterable(entries))
    return labelled_graph(source, vertices, edges)


def _refuse_other_shapes(source: GraphSource, rows: list[Cells]) -> None:
    longer = [row for row in rows if len(row.cells) > 2]
    if not longer:
        return
    if may_be_a_matrix(rows) or may_be_a_matrix_under_titles(rows):
        cause = "this may be an adjacency matrix; say --graph-format matrix or edgelist"
        raise source.error(rows[0].number, cause)
    firsts = {row.cells[0] for row in rows}
    is_ragged = len(longer) < len(rows) == len(firsts)
    if is_ragged and all(len(firsts.intersection(row.cells)) == len(row.cells) for row in rows):
        cause = "this may be a vertex with its neighbours; say --graph-format adjlist or edgelist"
        raise source.error(longer[0].number, cause)
    middles = {row.cells[1] for row in longer}
    are_ends_numbers = len(longer) > 1 and all(
        x.isdecimal() for row in longer for x in row.cells[0:3:2]
    )
    if are_ends_numbers and len(middles) == 1 and not NUMBER.fullmatch(middle := middles.pop()):
        cause = f"{quote(middle)} may be a label or a relation; say --columns 1,2 or 1,3"
        raise source.error(longer[0].number, cause)


def _without_times(source: GraphSource, rows: list[Cells]) -> list[Cells]:
    """KONECT's columns are the ends, a weight and a time."""
    timed = [row for row in rows if len(row.cells) == 4 and all(map(NUMBER.fullmatch, row.cells))]
    if not timed:
        return rows
    remark = "taking the third and fourth column for weights and times, which are ignored"
    source.warn(timed[0].number, remark)
    lines = {row.number for row in timed}
    return [row._replace(cells=row.cells[:2]) if row.number in lines else row for row in rows]


def _on_two_sides(source: GraphSource, entries: list[list[str]]) -> list[list[str]]:
    """KONECT numbers each side of a bipartite graph from 1."""
    if any(len(entry) != 2 for entry in entries):
        raise source.error(1, "this says that each line is an edge; say --graph-format edgelist")
    if {left for left, _ in entries}.isdisjoint(right for _, right in entries):
        return entries
    cure = "--graph-format edgelist takes equal labels for one vertex"
    source.warn(1, f"the graph is bipartite, so its labels get an L or an R in front; {cure}")
    return [[f"L{left}", f"R{right}"] for left, right in entries]


def _entries(source: GraphSource, layout: Layout) -> list[list[str]]:
    """For each line its two labels, or its one."""
    (one, other), width = layout.ends, layout.width
    entries, weighted, is_plain = [], None, layout.ends == (0, 1)
    for number, cells, text in layout.rows:
        if len(cells) > (width or 2):
            if len(cells) > 3 or not _IGNORED.fullmatch(cells[2]) or not is_plain:
                wanted = "two labels" if width is None else f"{width} cells, as there are titles"
                raise source.error(number, f"expected {wanted}, found {quote(text)}; {_CHOOSING}")
            if weighted is None and cells[2] != "{}":
                weighted = number
        if len(cells) == 1 or (cells[0] and len(cells) == 2 and is_plain and "{" not in text):
            entries.append(cells)
            continue
        first, second = (cells[end] if end < len(cells) else "" for end in (one, other))
        if not first or (not second and width is None):
            raise source.error(number, "a label is empty")
        if second[:1] == "{" and first[0] != "{" and _ATTRIBUTES.fullmatch(second):
            cause = f"expected two labels, found {quote(text)}; is this a multiline adjacency list?"
            raise source.error(number, cause)
        entries.append([first, second] if second else [first])
    if weighted is not None:
        remark = "taking the third column for weights, which are ignored"
        source.warn(weighted, f"{remark}; {_CHOOSING}")
    return entries
