"""Tells the format of a graph's file, by its content or its name, and has it read."""

import re
from collections.abc import Callable

from allsat2._io.graphs import adjacency, by_networkx, neighbour_lists
from allsat2._io.graphs.dimacs_graph import is_dimacs, read_dimacs_graph
from allsat2._io.graphs.edge_list import read_edge_list
from allsat2._io.graphs.matrix_market import read_matrix_market
from allsat2._io.graphs.source import GraphSource, Reading
from allsat2._io.text import Text
from allsat2._support.errors import InputError
from allsat2._types.graph import Graph

_LISTS_OF_EDGES = "edgelist", "csv", "tsv", "blanks"
_READERS: dict[str, Callable[[GraphSource], Graph]] = {
    **dict.fromkeys(_LISTS_OF_EDGES, read_edge_list),
    "dimacs": read_dimacs_graph,
    "adjlist": neighbour_lists.read_adjacency_list,
    "metis": adjacency.read_metis,
    "matrix": adjacency.read_matrix,
    "mtx": read_matrix_market,
    "graph6": by_networkx.read_six_bit_code,
    "sparse6": by_networkx.read_six_bit_code,
    "graphml": by_networkx.read_graphml,
    "gml": by_networkx.read_gml,
}
# These are suffixes of files, and other names for `--graph-format`.
_OTHER_NAMES = {"g6": "graph6", "s6": "sparse6", "adj": "adjlist", "adjacency": "adjlist"}
_OTHER_NAMES |= {"adjacencylist": "adjlist", "matrixmarket": "mtx", "mm": "mtx", "pace": "dimacs"}
_SUFFIXES = ".g6", ".graph6", ".s6", ".sparse6", ".adjlist", ".adj", ".metis", ".gml", ".graphml"

_RAW_STARTS = {
    rb"\s*%%?MatrixMarket": "mtx",
    rb"\s*>>(graph|sparse)6<<": "graph6",
    rb"(?s)\s*<(\?xml|!--|!DOCTYPE).{0,5000}?<(\w+:)?graphml|\s*<graphml": "graphml",
    rb"(\s*(#|Creator\s|Version\s).*\n)*\s*graph\s*\[": "gml",
}
_UNREAD = {
    r"<(\?xml|gexf)": "XML other than GraphML",
    r"(strict\s+)?(di)?graph\b.*\{|(strict\s+)?digraph(\s+\w+)?$": "DOT",
    r"(graph|flowchart)\s+(TD|TB|BT|LR|RL);?$": "Mermaid",
    r"\*(vertices|network)": "Pajek",
    r"LEDA\.GRAPH": "LEDA",
    r"dl\s+n\s*=": "UCINET",
    r"nodedef>": "GDF",
    r"(>>digraph6<<)?&[?-~]+$": "digraph6",
    r"""\{\s*("|$|\S+\s*:)|\[\s*([\[{(]|$)""": "JSON or Python's notation",
}
_UNREAD_SUFFIXES = {".tgf": "TGF", ".lgl": "LGL", ".dot": "DOT", ".gv": "DOT"}


def read_graph(text: Text, reading: Reading) -> Graph:
    if reading.format is not None:
        reading = reading._replace(format=_format_named(reading.format))
    source = GraphSource(text, reading)
    format = reading.format or _format_of(source)
    if format not in _LISTS_OF_EDGES and (reading.header is not None or reading.columns):
        raise source.error(None, f"--header and --columns are for lists of edges, not {format}")
    return _READERS[format](source)


def _format_named(name: str) -> str:
    plain = re.sub("[-_. ]", "", str(name)).lower()
    if (format := _OTHER_NAMES.get(plain, plain)) not in _READERS:
        raise InputError(f"there is no graph format {name!r}; choose from {', '.join(_READERS)}")
    return format


def _format_of(source: GraphSource) -> str:
    for pattern, format in _RAW_STARTS.items():
        if re.match(pattern, source.data[:10_000], re.IGNORECASE):
            return format
    if is_dimacs(source):
        return "dimacs"
    if source.reading != Reading():
        return "edgelist"
    if source.suffix in _SUFFIXES:
        return _format_named(source.suffix)
    number, first = next(source.lines(), (None, ""))
    unread = [name for pattern, name in _UNREAD.items() if re.match(pattern, first, re.IGNORECASE)]
    if other := next(iter(unread), _UNREAD_SUFFIXES.get(source.suffix)):
        cure = "give a list of edges, or say --graph-format if it is another format"
        raise source.error(number, f"{other} is not supported; {cure}")
    if suspected := _suspected_format(source):
        if (suspected, source.suffix) == ("metis", ".graph"):
            return suspected
        cause = f"this may be {suspected}; say --graph-format {suspected}, or edgelist"
        raise source.error(number, cause)
    return "adjlist" if neighbour_lists.is_an_adjacency_list(source) else "edgelist"


def _suspected_format(source: GraphSource) -> str | None:
    """One that the file fits, though it could be a list of edges too."""
    _, first = next(source.raw_lines(), (None, b""))
    for name, fits in (("graph6", by_networkx.is_graph6), ("sparse6", by_networkx.is_sparse6)):
        if len(first) > 1 and all(fits(line) for _, line in source.raw_lines()):
            return name
    return "metis" if adjacency.is_metis(source) else None
