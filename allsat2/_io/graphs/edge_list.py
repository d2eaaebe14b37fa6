"""A plain list of edges. What docs/graphs.md says of its lines is settled for the whole file."""

import itertools
import re
from collections import Counter

from allsat2._io.graphs.adjacency import is_a_titled_matrix, matrix_graph, may_be_a_matrix
from allsat2._io.graphs.cells import NUMBER
from allsat2._io.graphs.columns import Layout, layout_of, titled_ends
from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.separators import Cells, split_lines
from allsat2._io.graphs.source import GraphSource, Reading
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote
from allsat2._support.memory import require_room
from allsat2._types.graph import Graph

_ATTRIBUTES = re.compile(r"""\{(?:['"].*:.*)?\}""")  # networkx's
_WEIGHT = re.compile(rf"{NUMBER.pattern}|[0-9.]+|\{{.*|\[.*\]|(?i:nan|-?inf)")
_BYTES_FOR_A_LABEL = 200
_MOST_HEADINGS = 5
_CHOOSING = "--columns A,B names the two ends, and --graph-format adjlist reads lists of neighbours"


def read_edge_list(source: GraphSource) -> Graph:
    rows = split_lines(source)
    if not rows:
        raise source.error(None, "there is no graph header and no edge")
    is_unsaid = source.reading == Reading()
    if is_unsaid and is_a_titled_matrix(rows):
        return matrix_graph(source, rows)
    if is_unsaid:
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
        _warn_of_stray_words(source, layout.rows, entries)
    if len(layout.vertices) > MAX_VARIABLES:
        raise source.error(rows[0].number, f"these are too many vertices; {OVER_THE_LIMIT}")
    require_room(len(layout.vertices) * _BYTES_FOR_A_LABEL, f"{source.name}: its vertices")
    vertices = itertools.chain(map(str, layout.vertices), itertools.chain.from_iterable(entries))
    return labelled_graph(source, vertices, edges)


def _refuse_other_shapes(source: GraphSource, rows: list[Cells]) -> None:
    longer = [row for row in rows if len(row.cells) > 2]
    if not longer:
        return
    if may_be_a_matrix(rows):
        cause = "this may be an adjacency matrix; say --graph-format matrix or edgelist"
        raise source.error(rows[0].number, cause)
    firsts = {row.cells[0] for row in rows}
    is_ragged = len(longer) < len(rows) == len(firsts)
    if is_ragged and all(len(firsts.intersection(row.cells)) == len(row.cells) for row in rows):
        cause = "this may be a vertex with its neighbours; say --graph-format adjlist or edgelist"
        raise source.error(longer[0].number, cause)
    middles = {row.cells[1] for row in longer}
    are_ends_numbers = all(NUMBER.fullmatch(x) for row in longer for x in row.cells[0:3:2])
    if are_ends_numbers and len(middles) == 1 and not NUMBER.fullmatch(middle := middles.pop()):
        cause = f"{quote(middle)} may be a label or a relation; say --columns 1,2 or 1,3"
        raise source.error(longer[0].number, cause)


def _warn_of_stray_words(source: GraphSource, rows: list[Cells], entries: list[list[str]]) -> None:
    """A heading, late titles, a total or a "NaN" would pass for labels."""
    labels = Counter(itertools.chain.from_iterable(entries))
    words = {label for label in labels if not NUMBER.fullmatch(label)}
    wordy = [index for index, entry in enumerate(entries) if not words.isdisjoint(entry)]
    if not wordy:
        return
    are_few = 2 * sum(labels[word] for word in words) < labels.total()
    are_on_top = wordy[-1] < min(len(wordy), len(entries) - 1, _MOST_HEADINGS)
    late_titles = [
        index
        for index, entry in enumerate(entries[:_MOST_HEADINGS])
        if index and titled_ends(entry) and all(labels[title] == 1 for title in entry)
    ]
    if are_few or are_on_top or late_titles:
        row = rows[(late_titles or wordy)[0]]
        cure = "a # before a line makes it a comment, and --no-header says that all are meant"
        source.warn(row.number, f"taking {quote(row.text)} for labels, unlike the rest; {cure}")


def _entries(source: GraphSource, layout: Layout) -> list[list[str]]:
    """For each line its two labels, or its one."""
    (one, other), width = layout.ends, layout.width
    entries, weighted, is_plain = [], None, layout.ends == (0, 1)
    for number, cells, text in layout.rows:
        if len(cells) > (width or 2):
            if len(cells) > 3 or not _WEIGHT.fullmatch(cells[2]) or not is_plain:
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
