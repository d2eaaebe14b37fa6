"""Graphs that have a line of numbers for each vertex: METIS, and plain matrices."""

import re

from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.separators import split_lines
from allsat2._io.graphs.source import GraphSource
from allsat2._io.graphs.title_line import with_index_title
from allsat2._io.tables.cells import NUMBER, Cells
from allsat2._support.errors import InputError, quote
from allsat2._types.graph import Graph

_METIS_HEADER = re.compile(rb"([0-9]{1,9})\s+([0-9]{1,18})(?:\s+([01]{1,3})(?:\s+([0-9]{1,9}))?)?")
_WHOLE_NUMBERS = re.compile(rb"(?:[0-9]{1,18}(?:\s+|$))*")
_ZERO = re.compile(r"[-+]?0*(?:[.,]0*)?(?:[eE].*)?")


def is_metis(source: GraphSource) -> bool:
    """Each edge is listed at both ends. Where that may be chance, the header must fit exactly."""
    try:
        edges = _metis_graph(source, is_strict=False)[0].edges
        is_short = sum(one != other for one, other in edges) < 2
        has_only_pairs = all(len(line.text.split()) == 2 for line in source.lines())
        if source.suffix != ".graph" and (is_short or has_only_pairs):
            _metis_graph(source, is_strict=True)
    except InputError:
        return False
    return bool(edges)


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


def may_be_a_matrix_under_titles(rows: list[Cells]) -> bool:
    """A square of 0 and 1, whose rows have other titles than its columns, or none."""
    size = len(rows) - 1
    if size < 3 or any(len(row.cells) - size not in (0, 1) for row in rows):
        return False
    has_only_bits = {cell for row in rows[1:] for cell in row.cells[-size:]} <= {"0", "1"}
    return has_only_bits and not NUMBER.fullmatch(rows[0].cells[-1])


def read_matrix(source: GraphSource) -> Graph:
    if not (rows := split_lines(source)):
        raise source.error(None, "there is no matrix")
    return matrix_graph(source, with_index_title(source, rows))


def matrix_graph(source: GraphSource, rows: list[Cells]) -> Graph:
    """An entry other than 0 is an edge from its row to its column."""
    labels = [str(number) for number in range(1, len(rows) + 1)]
    has_titles_of_r = rows[0].cells == ["", *(f"V{label}" for label in labels[:-1])]
    if has_titles_of_r or is_a_titled_matrix(rows):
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
