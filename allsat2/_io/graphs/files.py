"""Reads a graph: DIMACS, PACE, or a plain list of edges with any labels."""

import contextlib
import csv
import itertools
import re
from collections.abc import Iterator

from allsat2._io.text import LineReader, Text, decode_name
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import InputError, quote, warn
from allsat2._types.graph import Graph

_Lines = Iterator[tuple[int, bytes]]

_STARTS_DIMACS = re.compile(rb"p\s+[a-z+]+(\s+-?[0-9]+){2,}|[en]\s+[0-9]+\s+[0-9]+")
_GRAPH_KINDS = {b"edge", b"edges", b"col", b"clq", b"tw", b"td", b"ds", b"cep"}
_NUMBER = re.compile(rb"[0-9]{1,18}")
_INTEGER_LABEL = re.compile(r"0|-?[1-9][0-9]{0,17}")
_ATTRIBUTE = re.compile(r"[-+]?[0-9.]+(e[-+]?[0-9]+)?|\{.*", re.IGNORECASE)
_COLUMN_TITLES = re.compile(
    r"(source|src|from|parent|lower|node_?1|id_?1)\t(target|dst|to|child|upper|node_?2|id_?2)",
    re.IGNORECASE,
)
_OTHER_FORMATS = {
    rb"%%MatrixMarket": "Matrix Market",
    rb"<(\?xml|graphml|gexf)": "XML",
    rb"(strict\s+)?(di)?graph\b.*\{": "DOT",
    rb"graph\s*\[": "GML",
    rb"\*vertices": "Pajek",
    rb'\{\s*("|$)|\[\s*([\[{]|$)': "JSON",
}


def read_graph(text: Text) -> Graph:
    with contextlib.closing(text.lines()) as lines:
        # "c" and "p" can be labels too, so the first line after any "c" lines decides.
        start = []
        for numbered in lines:
            start.append(numbered)
            if not numbered[1].startswith(b"c"):
                break
        is_dimacs = bool(start) and _STARTS_DIMACS.fullmatch(start[-1][1])
        reader = _DimacsGraph(text.name) if is_dimacs else _EdgeList(text.name)
        return reader.read(itertools.chain(start, lines))


class _DimacsGraph(LineReader):
    def read(self, lines: _Lines) -> Graph:
        header: list[int] | None = None
        edges = []
        for number, line in lines:
            self._line = number
            match line.split():
                case [b"p", kind, *sizes]:
                    header = self._read_header(kind, sizes, header)
                case [b"e", first, second, *weight] if len(weight) <= 1:
                    edges.append((self._vertex(first), self._vertex(second)))
                    if weight:
                        self._warn_once("weights are ignored")
                case [b"n", _, _]:
                    self._warn_once("weights are ignored")
                case _ if line.startswith(b"c") or line == b"\x1a":
                    pass
                case [first, second] if first[:1].isdigit():
                    edges.append((self._vertex(first), self._vertex(second)))
                case _:
                    raise self._error(f"expected an edge, found {quote(line)}")
        largest = max(map(max, edges), default=0)
        self._compare_with_header(header, edges, largest)
        return Graph(range(1, max(largest, header[0] if header else 0) + 1), edges)

    def _read_header(self, kind: bytes, sizes: list[bytes], earlier: list[int] | None) -> list[int]:
        if kind not in _GRAPH_KINDS:
            raise self._error(f"the header says {quote(kind)}, so this is not a graph")
        if len(sizes) != 2 or not all(map(_NUMBER.fullmatch, sizes)):
            raise self._error("expected the header 'p edge VERTICES EDGES'")
        header = list(map(int, sizes))
        if header[0] > MAX_VARIABLES:
            raise self._error(f"the header declares {header[0]:,} vertices; {OVER_THE_LIMIT}")
        if earlier not in (None, header):
            raise self._error("a second header disagrees with the first; are these two files?")
        return header

    def _vertex(self, word: bytes) -> int:
        if not _NUMBER.fullmatch(word) or int(word) == 0:
            raise self._error(f"{quote(word)} is not a vertex; they are numbered from 1")
        if int(word) > MAX_VARIABLES:
            raise self._error(f"vertex {int(word)} is too large; {OVER_THE_LIMIT}")
        return int(word)

    def _compare_with_header(
        self, header: list[int] | None, edges: list[tuple[int, int]], largest: int
    ) -> None:
        if header is None or largest > header[0]:
            cause = f"the header declares {header[0]} vertices" if header else "there is no header"
            warn(f"{self._name}: {cause}; taking the vertices to be 1..{largest}")
        # Files list an edge once or both ways, and their headers count it once or twice.
        listed = len(edges)
        if header and header[1] not in (listed, 2 * listed, len(set(map(frozenset, edges)))):
            warn(f"{self._name}: the header declares {header[1]} edges but the file has {listed}")


class _EdgeList(LineReader):
    def read(self, lines: _Lines) -> Graph:
        entries: list[list[str]] = []
        for number, line in lines:
            self._line = number
            if not entries:
                self._refuse_other_formats(line)
            if line.startswith((b"#", b"%")) or line == b"\x1a":
                continue
            labels = self._labels(line)
            if not entries and _COLUMN_TITLES.fullmatch("\t".join(self._cells(line)[:2])):
                self._warn_once("taking this line for the titles of the columns")
            elif labels:
                entries.append(labels)
        if not entries:
            raise InputError(f"{self._name}: there is no graph header and no edge")

        vertices = list(dict.fromkeys(itertools.chain.from_iterable(entries)))
        edges = [entry for entry in entries if len(entry) == 2]
        if not all(map(_INTEGER_LABEL.fullmatch, vertices)):
            return Graph.of(edges, vertices)
        numbers = sorted(map(int, vertices))
        # Some files start with their numbers of vertices and edges, which look like an edge.
        sizes = [[str(size), str(len(edges) - 1)] for size in (numbers[-1], len(numbers) - 1)]
        if edges and edges[0] in sizes:
            warn(f"{self._name}: reading the first line as an edge; if it holds sizes, remove it")
        return Graph.of(((int(first), int(second)) for first, second in edges), numbers)

    def _refuse_other_formats(self, line: bytes) -> None:
        for pattern, name in _OTHER_FORMATS.items():
            if re.match(pattern, line, re.IGNORECASE):
                raise self._error(f"{name} is not supported; give a list of edges")

    def _labels(self, line: bytes) -> list[str]:
        cells = self._cells(line)
        if _COLUMN_TITLES.fullmatch("\t".join(cells[:2])):
            return cells[:2]
        if len(cells) > 2:
            if not _ATTRIBUTE.fullmatch(cells[2]) or (len(cells) > 3 and cells[2][0] != "{"):
                raise self._error(f"expected two labels, found {quote(line)}")
            if cells[2] != "{}":
                self._warn_once("taking the third column for weights, which are ignored")
        if "" in cells:
            raise self._error("a label is empty")
        return cells[:2]

    def _cells(self, line: bytes) -> list[str]:
        if re.search(rb"[\0-\x08\x0e-\x1f]", line):
            raise self._error("this is binary data, or holds control characters")
        text = decode_name(line)
        outside_quotes = re.sub(r'"[^"]*"', "", text).partition("{")[0]
        delimiter = next((mark for mark in "\t;," if mark in outside_quotes), " ")
        try:
            (cells,) = csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True)
        except csv.Error as error:
            raise self._error(f"cannot split this line: {error}") from None
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells
