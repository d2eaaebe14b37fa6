"""graph6, sparse6, GraphML and GML, which networkx reads."""

import io
import re
import warnings
from collections.abc import Callable
from typing import Any

from allsat2._io.graphs.labels import labelled_graph
from allsat2._io.graphs.source import GraphSource
from allsat2._io.text import decode_name
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import quote
from allsat2._support.memory import require_room
from allsat2._types.graph import Graph

_SIX_BIT_CODE = re.compile(rb"[?-~]+")
_XML_ENCODING = re.compile(rb"""\A\s*<\?xml[^>]*encoding=["'](?i:utf-(16|32))[^>]*>""")
_XML_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
_BYTES_FOR_A_NODE = 300
_LONGEST_CAUSE = 200


def _six_bit_size(code: bytes) -> tuple[int, int]:
    """The number of vertices with which a code starts, and how many bytes say it."""
    start, end = (2, 8) if code[:2] == b"~~" else (1, 4) if code[:1] == b"~" else (0, 1)
    return sum((byte - 63) << 6 * i for i, byte in enumerate(reversed(code[start:end]))), end


def is_graph6(line: bytes) -> bool:
    if not _SIX_BIT_CODE.fullmatch(line):
        return False
    size, length = _six_bit_size(line)
    return len(line) == length + (size * (size - 1) // 2 + 5) // 6


def is_sparse6(line: bytes) -> bool:
    return line.startswith(b":") and bool(_SIX_BIT_CODE.fullmatch(line[1:]))


def read_six_bit_code(source: GraphSource) -> Graph:
    """Files of either name hold either code."""
    lines = [(n, re.sub(rb"\A>>(graph|sparse)6<<", b"", line)) for n, line in source.raw_lines()]
    (number, code), *more = [line for line in lines if line[1]] or [(1, b"")]
    if not (is_graph6(code) or is_sparse6(code)):
        raise source.error(number, f"expected a graph in graph6 or sparse6, found {quote(code)}")
    if more:
        raise source.error(more[0][0], "a second graph follows; give one at a time")
    size, _ = _six_bit_size(code.removeprefix(b":"))
    if size > MAX_VARIABLES:
        raise source.error(number, f"it declares {size:,} vertices; {OVER_THE_LIMIT}")
    require_room(size * _BYTES_FOR_A_NODE, f"{source.name}: {size:,} vertices")
    reader = "from_sparse6_bytes" if is_sparse6(code) else "from_graph6_bytes"
    graph = _parsed(source, "graph6 or sparse6", lambda networkx: getattr(networkx, reader)(code))
    return _as_graph(source, graph)


def read_graphml(source: GraphSource) -> Graph:
    data = _XML_ENCODING.sub(b"", source.data).lstrip()  # By now it is UTF-8.
    # networkx would silently take only the first.
    if len(re.findall(rb"<(?:\w+:)?graph[\s>/]", _XML_COMMENT.sub(b"", data))) > 1:
        raise source.error(None, "it holds several graphs, or nested ones; give one at a time")
    graph = _parsed(source, "GraphML", lambda networkx: networkx.read_graphml(io.BytesIO(data)))
    # igraph and yEd make up the ids n0, n1, ..., and keep the user's labels beside them.
    are_made_up = all(re.fullmatch("n[0-9]+", node) for node in graph)
    if "None" in graph and b"None" not in data:
        raise source.error(None, "a node lacks its id, or an edge one of its ends")
    return _as_graph(source, graph, ("name", "label") if are_made_up else ())


def read_gml(source: GraphSource) -> Graph:
    # networkx refuses a repeated edge unless the file says that it may have some.
    text = decode_name(source.data)
    if not re.search(r"\bmultigraph\s+[01]", text):
        text = re.sub(r"(?m)(^[ \t]*graph\s*\[)", r"\1 multigraph 1 ", text, count=1)
    graph = _parsed(source, "GML", lambda networkx: networkx.parse_gml(text, label=None))
    return _as_graph(source, graph, ("label", "name"))


def _parsed(source: GraphSource, format: str, parse: Callable[[Any], Any]) -> Any:
    try:
        import networkx
    except ImportError:
        cause = f"reading {format} needs networkx: install allsat2 with the extra [graphs]"
        raise source.error(None, cause) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about attributes and ports.
            return parse(networkx)
    except MemoryError:
        raise
    except Exception as error:  # On a bad file it raises errors of many classes.
        cause = str(error)[:_LONGEST_CAUSE]
        place = re.search(r"(?:line |at \()([0-9]+)", cause)
        line = int(place[1]) if place else None
        raise source.error(line, f"this is not valid {format}: {cause}") from None


def _as_graph(source: GraphSource, graph: Any, attributes: tuple[str, ...] = ()) -> Graph:
    """The labels are the first of the attributes that tells all nodes apart, or else the ids."""
    labels = {node: str(node) for node in graph}
    for attribute in attributes:
        given = {node: str(value) for node, value in graph.nodes(attribute) if value is not None}
        if len(set(given.values())) == len(labels):
            labels = given
            break
    edges = ((labels[first], labels[second]) for first, second in graph.edges())
    numbered = labelled_graph(source, labels.values(), edges)
    if len(numbered.labels) < len(labels):
        raise source.error(None, "two nodes have labels that look the same")
    return numbered._replace(has_directions=graph.is_directed())
