"""Graphs that have a line for each vertex: adjacency lists, METIS, and plain matrices.

networkx's reader of adjacency lists would split its own labels like (0, 1), and names no line.
"""

import itertools
import re

from allsat2._io.graphs.cells import NUMBER, cells_of, masked
from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.separators import Cells, split_lines
from allsat2._io.graphs.source import GraphSource, Line
from allsat2._support.errors import InputError, quote
from allsat2._types.graph import Graph

_AFTER_THE_VERTEX = re.compile(r":(?:\s|$)|[-=]>|→")
_BRACKETED = re.compile(r"\s*[\[{](.*)[\]}],?")
_COMMAS = re.compile(r"[,;]")
_BLANKS = re.compile(r"\s+")
_METIS_HEADER = re.compile(rb"([0-9]{1,9})\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,9}))?)?")
_WHOLE_NUMBERS = re.compile(rb"(?:[0-9]{1,18}(?:\s+|$))*")
_ZERO = re.compile(r"[-+]?0*[.,]?0*(?:[eE].*)?")


def has_colons(source: GraphSource) -> bool:
    """Whether each line is like "a: b c"."""
    lines = (re.match(r"[^\s,;]+:(\s|$)", masked(line).mask) for line in source.lines())
    return bool(next(lines, None)) and all(lines)


def read_adjacency_list(source: GraphSource) -> Graph:
    rows = [masked(line) for line in source.lines()]
    rows = [row.part(0, row.mask.find(" #")) if " #" in row.mask else row for row in rows]
    if not rows:
        raise source.error(None, "there is no vertex")
    lists = []
    for row in rows:
        head, rest = None, row
        if mark := _AFTER_THE_VERTEX.search(row.mask):
            head, rest = row.part(0, mark.start()), row.part(mark.end())
            if inner := _BRACKETED.fullmatch(rest.text):
                rest = masked(Line(row.number, inner[1].replace("'", '"')))
        lists.append((head, rest))
    separator = _COMMAS if any(_COMMAS.search(rest.mask) for _, rest in lists) else _BLANKS
    entries = []
    for head, rest in lists:
        labels = [] if head is None else cells_of(head, _COMMAS, source)
        if head is not None and len(labels) != 1:
            raise source.error(head.number, f"expected one vertex, found {quote(head.text)}")
        entries.append(labels + [cell for cell in cells_of(rest, separator, source) if cell])
    edges = [(entry[0], other) for entry in entries for other in entry[1:]]
    return labelled_graph(source, itertools.chain.from_iterable(entries), edges)


def is_metis(source: GraphSource) -> bool:
    """It takes a whole file that fits its header, which a list of edges hardly ever does."""
    try:
        return bool(_metis_graph(source, is_strict=True)[0].edges)
    except InputError:
        return False


def read_metis(source: GraphSource) -> Graph:
    graph, remark = _metis_graph(source, is_strict=False)
    if remark:
        source.warn(None, remark)
    return graph


def _metis_graph(source: GraphSource, is_strict: bool) -> tuple[Graph, str]:
    lines = (line for line in source.raw_lines(with_blank=True) if not line[1].startswith(b"%"))
    number, first = next((line for line in lines if line[1]), (1, b""))
    if not (header := _METIS_HEADER.fullmatch(first)):
        raise source.error(number, f"expected METIS' header 'VERTICES EDGES', found {quote(first)}")
    size, declared = int(header[1]), int(header[2])
    has_sizes, has_weights, has_edge_weights = (b == "1" for b in f"{int(header[3] or 0):03}")
    skipped, step = has_sizes + has_weights * int(header[4] or 1), 1 + has_edge_weights

    arcs: dict[tuple[int, int], int] = {}  # with their lines
    vertex = 0
    for vertex, (number, line) in enumerate(lines, 1):
        if vertex > size and line:
            raise source.error(number, f"the header declares only {size} vertices")
        words = line.split()
        if words and (not _WHOLE_NUMBERS.fullmatch(line) or (len(words) - skipped) % step):
            raise source.error(
                number, f"expected neighbours as the header says, found {quote(line)}"
            )
        for neighbour in map(int, words[skipped::step]):
            if not 1 <= neighbour <= size:
                raise source.error(number, f"{neighbour} is not a vertex; they are 1..{size}")
            arcs[vertex, neighbour] = number
    for (one, other), number in arcs.items():
        if (other, one) not in arcs:
            raise source.error(number, f"{one} has the neighbour {other}, which does not list it")
    edges = [(one, other) for one, other in arcs if one <= other]
    # Editors drop the blank lines of the last vertices, if those have no neighbour.
    if vertex < size and (is_strict or len(edges) != declared or size > 2 * vertex + 1000):
        raise source.error(None, f"the header declares {size} vertices, but {vertex} lines follow")
    remark = "weights are ignored" if skipped or has_edge_weights else ""
    if len(edges) != declared:
        remark = f"the header declares {declared} edges but the file has {len(edges)}"
        if is_strict:
            raise source.error(None, remark)
    return Graph(range(1, size + 1), edges, has_directions=False), remark


def is_a_titled_matrix(rows: list[Cells]) -> bool:
    """As pandas and R write one: each label is the title of a row and of a column."""
    titles, body = rows[0].cells, rows[1:]
    if len(body) < 2 or len(titles) - len(body) not in (0, 1):
        return False
    labels, entries = titles[-len(body) :], (row.cells[1:] for row in body)
    if labels != [row.cells[0] for row in body] or len(set(labels)) < len(labels):
        return False
    if not all(len(x) == len(body) and all(map(NUMBER.fullmatch, x)) for x in entries):
        return False
    # Under numbers, these may as well be edges beside an index.
    has_no_loops = all(_ZERO.fullmatch(row.cells[column]) for column, row in enumerate(body, 1))
    is_plausible = len(body) > 2 and has_no_loops and not NUMBER.fullmatch(titles[0])
    return is_plausible or not any(map(NUMBER.fullmatch, titles))


def may_be_a_matrix(rows: list[Cells]) -> bool:
    if any(len(row.cells) != len(rows) for row in rows):
        return False
    entries = [cell for row in rows for cell in row.cells]
    if not all(map(NUMBER.fullmatch, entries)):
        return False
    has_no_loops = all(map(_ZERO.fullmatch, entries[:: len(rows) + 1]))
    return len(rows) > 3 or has_no_loops or set(entries) <= {"0", "1"}


def read_matrix(source: GraphSource) -> Graph:
    if not (rows := split_lines(source)):
        raise source.error(None, "there is no matrix")
    return matrix_graph(source, rows)


def matrix_graph(source: GraphSource, rows: list[Cells]) -> Graph:
    """An entry other than 0 is an edge from its row to its column."""
    labels = [str(number) for number in range(1, len(rows) + 1)]
    if is_a_titled_matrix(rows):
        labels = [row.cells[0] for row in rows[1:]]
        rows = [row._replace(cells=row.cells[1:]) for row in rows[1:]]
    elif len(rows) == len(rows[0].cells) + 1:
        labels, rows = rows[0].cells, rows[1:]
    edges = []
    for label, (number, cells, text) in zip(labels, rows, strict=True):
        if len(cells) != len(labels) or not all(map(NUMBER.fullmatch, cells)):
            raise source.error(number, f"expected {len(labels)} numbers, found {quote(text)}")
        pairs = zip(labels, cells, strict=True)
        edges += [(label, other) for other, cell in pairs if not _ZERO.fullmatch(cell)]
    return labelled_graph(source, labels, edges)
