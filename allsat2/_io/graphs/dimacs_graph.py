"""Graphs in the formats of DIMACS and PACE."""

import itertools
import re
from collections.abc import Iterable

from allsat2._io.graphs.plain_lines import plain_ends
from allsat2._io.graphs.source import GraphSource
from allsat2._io.text import LineReader
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote, warn
from allsat2._types.graph import Graph

_STARTS_DIMACS = re.compile(rb"p\s+[a-z+]+(\s+-?[0-9]+){2,}|[en]\s+[0-9]+\s+[0-9]+")
_GRAPH_KINDS = {b"edge", b"edges", b"col", b"clq", b"tw", b"td", b"ds", b"cep"}
_NUMBER = re.compile(rb"[0-9]{1,18}")


def is_dimacs(source: GraphSource) -> bool:
    """As "c" and "p" can be labels too, the first line after any "c" lines decides."""
    first = next((line for _, line in source.raw_lines() if not line.startswith(b"c")), b"")
    return bool(_STARTS_DIMACS.fullmatch(first))


def read_dimacs_graph(source: GraphSource) -> Graph:
    """Most files end with nothing but plain edges, and those are read in bulk."""
    data, lines = source.data, source.raw_lines()
    start = data.find(b"\ne ") + 1
    if not (ends := plain_ends(data[start:], b"e ", b" ")) or 0 in ends:
        return _Reader(source.name).read(lines, [])
    before = data.count(b"\n", 0, start)
    return _Reader(source.name).read(itertools.takewhile(lambda x: x[0] <= before, lines), ends)


class _Reader(LineReader):
    def read(self, lines: Iterable[tuple[int, bytes]], last_ends: list[int]) -> Graph:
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
                case _ if line.startswith(b"c"):
                    pass
                case [first, second] if first[:1].isdigit():
                    edges.append((self._vertex(first), self._vertex(second)))
                case _:
                    raise self._error(f"expected an edge, found {quote(line)}")
        largest = max(itertools.chain(last_ends, map(max, edges)), default=0)
        edges += zip(last_ends[::2], last_ends[1::2], strict=True)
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
        if header is None or header[1] in (listed, 2 * listed):
            return
        if header[1] != len(set(map(frozenset, edges))):
            warn(f"{self._name}: the header declares {header[1]} edges but the file has {listed}")
