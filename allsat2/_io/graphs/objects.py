"""Turns what a caller gives as a graph into a `Graph`, and refuses what has two readings.

Many things iterate like a list of edges and are none: a matrix, a dict, a view of the nodes.
"""

import itertools
import numbers
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

from allsat2._support.arguments import is_list_like, refuse_masked, refuse_models
from allsat2._support.errors import InputError
from allsat2._types.formula import Formula
from allsat2._types.graph import Graph

_WANTED = "a graph is a networkx graph, a list of edges, or a file"


def as_graph(graph: Any, vertices: Iterable[Hashable], is_directed: bool) -> Graph:
    if isinstance(graph, Graph):
        if not (vertices := list(vertices)):
            return graph._replace(labels=list(graph.labels))
        labelled = ((graph.labels[one - 1], graph.labels[other - 1]) for one, other in graph.edges)
        renumbered = Graph.of(labelled, [*vertices, *graph.labels])
        return graph._replace(labels=renumbered.labels, edges=renumbered.edges)
    if isinstance(getattr(graph, "nodes", None), Iterable) and hasattr(graph, "edges"):
        has_directions = graph.is_directed() if hasattr(graph, "is_directed") else True
        numbered = Graph.of(graph.edges(), [*vertices, *graph.nodes])
        return numbered._replace(has_directions=has_directions)
    _require_edges(graph)
    edges, thirds = _split(graph, is_directed)
    numbered = Graph.of(edges, vertices)
    _refuse_a_third_vertex(thirds, numbered.labels)
    return numbered


def _require_edges(graph: Any) -> None:
    refuse_models(graph, "a graph")
    refuse_masked(graph, "the graph")
    kind = type(graph)
    is_view = kind.__module__.startswith("networkx")
    if is_view and "Edge" in kind.__name__:
        return
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        hint = "networkx.Graph(x) makes one of a dict of neighbours"
        raise InputError(f"{_WANTED}, not this {kind.__name__}; {hint}")
    is_sparse_matrix = hasattr(graph, "toarray")
    if is_view or is_sparse_matrix or isinstance(graph, Formula) or not is_list_like(graph):
        raise InputError(f"{_WANTED}, not this {kind.__name__}")
    if getattr(graph, "shape", None) == (2, 3):
        raise InputError("a 2 by 3 array may hold two edges or three; give a list of pairs")


def _split(graph: Iterable[Any], is_directed: bool) -> tuple[list[Any], list[tuple[int, Any]]]:
    """The pairs, and the numbered third items, which networkx adds for an edge's attributes."""
    pairs, thirds, lines = [], [], []
    has_only_tuples = True
    for number, edge in enumerate(graph, 1):
        if type(edge) is not tuple:
            has_only_tuples = has_only_tuples and isinstance(edge, tuple)
            edge = _as_tuple(edge, number, is_directed)
        if len(edge) not in (2, 3):
            raise InputError(f"edge {number}: {reprlib.repr(edge)} is not a pair of labels")
        pairs.append(edge[:2])
        if len(edge) == 3:
            thirds.append((number, edge[2]))
        if number <= 3:
            lines.append(edge)
    if len(pairs) <= 3 and _may_be_a_matrix(lines, has_only_tuples):
        raise InputError(
            "this may be an adjacency matrix or a list of edges; give pairs as tuples, or make a "
            "graph of the matrix with networkx.from_numpy_array"
        )
    return pairs, thirds


def _as_tuple(edge: Any, number: int, is_directed: bool) -> tuple[Any, ...]:
    refuse_masked(edge, f"edge {number}")
    if isinstance(edge, Mapping) or not is_list_like(edge):
        raise InputError(f"edge {number}: {reprlib.repr(edge)} is not a pair of labels")
    items = tuple(itertools.islice(edge, 4))
    if isinstance(edge, Set) and (is_directed or len(items) > 2):
        raise InputError(f"edge {number}: the set {reprlib.repr(edge)} has no order")
    return items


def _may_be_a_matrix(lines: list[tuple[Any, ...]], has_only_tuples: bool) -> bool:
    """A larger one is no list of pairs or triples, and so is refused anyway."""
    size = len(lines)
    entries = [entry for line in lines for entry in line]
    if not size or any(len(line) != size for line in lines) or not all(map(_is_number, entries)):
        return False
    has_only_bits = all(entry in (0, 1) for entry in entries)
    has_no_loops = not any(entries[:: size + 1])
    is_symmetric = lines == list(zip(*lines, strict=True))
    if size == 3:
        return has_only_bits or has_no_loops or (is_symmetric and not has_only_tuples)
    as_matrix = {(a, b) for a in (0, 1) for b in (0, 1) if lines[a][b]}
    is_plausible = has_only_bits or (has_no_loops and is_symmetric)
    return is_plausible and not has_only_tuples and as_matrix != set(lines)


def _refuse_a_third_vertex(thirds: list[tuple[int, Any]], labels: Sequence[Hashable]) -> None:
    """A number is taken for a weight, even if a vertex has it for its label."""
    known = set(labels) if thirds else set()
    for number, third in thirds:
        if isinstance(third, str) and third in known:
            raise InputError(f"edge {number} has a third vertex, {third!r}; give pairs")


def _is_number(value: Any) -> bool:
    is_numpy_bool = type(value).__name__ in ("bool", "bool_")
    return isinstance(value, numbers.Real) or is_numpy_bool
