"""Adjacency lists: a vertex and its neighbours on each line.

networkx's reader would split its own labels like (0, 1), and names no line.
"""

import itertools
import re

from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.source import GraphSource
from allsat2._io.tables.cells import BLANKS, NUMBER, Masked, cells_of, masked, raw_cells
from allsat2._io.tables.source import Line
from allsat2._support.errors import quote
from allsat2._types.graph import Graph

_AFTER_THE_VERTEX = re.compile(r":(?:\s|$)|[-=]>|→")
_BRACKETED = re.compile(r"\s*[\[{](.*)[\]}],?")
_WORD = r"""[^\s,;:"'()\[\]{}]+"""
_WORDS = rf"(?:{_WORD}(?:(?:, ?| ){_WORD})*)?"
# These marks after the vertex may be parts of labels too, or separate the ends of an edge.
_WITH_A_WEAK_MARK = re.compile(rf"({_WORD})(?:(:|\t|\s+(?=\[))({_WORDS}|\[[^\[\]]*\]))?")
_COMMAS = re.compile(r"[,;\t]")
_SEMICOLON = re.compile(";")
_LINK = re.compile(r"(?<!-)-+>|→")  # as textbooks draw a list: 1 -> 2 -> 5
_TAB = re.compile(r"\t")


def is_an_adjacency_list(source: GraphSource) -> bool:
    lines = (re.match(r"[^\s,;]+:(\s|$)", masked(line).mask) for line in source.lines())
    if next(lines, None) and all(lines):
        return True
    if not _are_unlike_edges(_with_weak_marks(source)):
        return False
    cure = "--graph-format adjlist or edgelist decides"
    source.warn(None, f"taking each line for a vertex with its neighbours; {cure}")
    return True


def _with_weak_marks(source: GraphSource) -> list[re.Match[str]]:
    """The lines, if each is like "1:2,3" or "1 [2, 3]" or has one tab, for a vertex of its own."""
    lines: dict[str, re.Match[str]] = {}
    for line in source.lines():
        if not (parts := _WITH_A_WEAK_MARK.fullmatch(line.text)) or parts[1] in lines:
            return []
        lines[parts[1]] = parts
    return list(lines.values())


def _are_unlike_edges(lines: list[re.Match[str]]) -> bool:
    lists = [re.findall(_WORD, parts[3]) for parts in lines if parts[2]]
    vertices = {parts[1] for parts in lines}
    listed = {word for words in lists if len(words) > 1 for word in words}
    if len(lists) < 2 or not listed:
        return False
    if vertices.isdisjoint(listed) and not all(map(str.isdecimal, vertices | listed)):
        return False
    is_ragged = len({len(words) for words in lists if words}) > 1
    has_tabs = any(parts[2] == "\t" for parts in lines)
    return any("," in parts[0] for parts in lines) or (is_ragged and not has_tabs)


def _are_plain_lists(rows: list[Masked]) -> bool:
    """As networkx writes them: blanks separate, and each neighbour has a line too."""
    lists = [raw_cells(row, BLANKS) for row in rows]
    neighbours = {word for words in lists for word in words[1:]}
    return bool(neighbours) and neighbours <= {words[0] for words in lists}


def read_adjacency_list(source: GraphSource) -> Graph:
    rows = [masked(line) for line in source.lines()]
    rows = [row.part(0, row.mask.find(" #")) if " #" in row.mask else row for row in rows]
    if not rows:
        raise source.error(None, "there is no vertex")
    marks = {parts[2] for parts in _with_weak_marks(source)} - {None, "\t"}
    has_weak_marks = bool(marks) and not _are_plain_lists(rows)
    lists = [_vertex_and_rest(row, has_weak_marks) for row in rows]
    separator = _separator([head for head, _ in lists if head], [rest for _, rest in lists])
    entries = []
    for head, rest in lists:
        labels = [] if head is None else cells_of(head, _COMMAS, source)
        if head is not None and len(labels) != 1:
            raise source.error(head.number, f"expected one vertex, found {quote(head.text)}")
        entries.append(labels + [cell for cell in cells_of(rest, separator, source) if cell])
    edges = [(entry[0], other) for entry in entries for other in entry[1:]]
    return labelled_graph(source, itertools.chain.from_iterable(entries), edges)


def _vertex_and_rest(row: Masked, has_weak_marks: bool) -> tuple[Masked | None, Masked]:
    """Without a mark after it, the vertex stays the first of the rest."""
    mark = re.search(r":|\s+", row.mask) if has_weak_marks else _AFTER_THE_VERTEX.search(row.mask)
    if mark is None:
        return None, row
    rest = row.part(mark.end())
    if inner := _BRACKETED.fullmatch(rest.text):
        rest = masked(Line(row.number, inner[1].replace("'", '"')))
    return row.part(0, mark.start()), rest


def _separator(heads: list[Masked], rests: list[Masked]) -> re.Pattern[str]:
    if any(_LINK.search(rest.mask) for rest in rests):
        return _LINK
    if _do_only_tabs_separate(rests):
        return _TAB
    if any(re.search(";.", rest.mask) for rest in rests):
        return _SEMICOLON
    has_commas = any("," in rest.mask or ";" in rest.mask for rest in rests)
    return _COMMAS if has_commas or any(" " in head.mask.strip() for head in heads) else BLANKS


def _do_only_tabs_separate(rests: list[Masked]) -> bool:
    """As in "New York<TAB>Rome". But one tab may also stand between a vertex and its list."""
    rows = [raw_cells(rest, _TAB) for rest in rests]
    if all(len(cells) == 1 for cells in rows):
        return False
    firsts, whole = {cells[0] for cells in rows}, set(itertools.chain.from_iterable(rows))

    def is_one_label(cell: str) -> bool:
        words = re.split("[ ,;]+", cell)
        return len(words) > 1 and not all(x in whole or NUMBER.fullmatch(x) for x in words)

    def may_be_labels(cells: list[str]) -> list[str]:
        is_a_list = len(cells) == 2 and cells[1] not in firsts
        return [] if len(cells) == 1 else cells[:1] if is_a_list else cells

    return any(is_one_label(cell) for cells in rows for cell in may_be_labels(cells))
