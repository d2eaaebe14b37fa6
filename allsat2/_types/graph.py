"""Graphs and posets, and the 2-CNFs of their independent sets, cliques, covers and ideals."""

import itertools
import math
import reprlib
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from allsat2._support.errors import InputError
from allsat2._support.origins import Origins
from allsat2._types.formula import Formula, unchecked_formula, with_labels

_MOST_NON_EDGES = 100_000_000


class Graph(NamedTuple):
    labels: Sequence[Hashable]
    """The label of vertex v is `labels[v - 1]`."""
    edges: list[tuple[int, int]]
    has_directions: bool = True
    """False if it is known that the order of an edge's ends means nothing."""
    origins: Origins = ()

    @classmethod
    def of(cls, edges: Iterable[Any], vertices: Iterable[Hashable] = ()) -> "Graph":
        """Vertices are numbered as they come: first `vertices`, then the ends of the edges."""
        numbers = {label: number for number, label in enumerate(dict.fromkeys(vertices), 1)}
        pairs = []
        for edge in edges:
            try:
                first, second = edge
                numbers.setdefault(first, len(numbers) + 1)
                pairs.append((numbers[first], numbers.setdefault(second, len(numbers) + 1)))
            except (TypeError, ValueError):
                raise InputError(
                    f"edge {len(pairs) + 1}: {reprlib.repr(edge)} is not a pair of labels"
                ) from None
        return cls(list(numbers), pairs)


Clauses = Iterable[tuple[int, int]]


def independence(graph: Graph) -> Clauses:
    return ((-first, -second) for first, second in graph.edges)


def covering(graph: Graph) -> Clauses:
    return graph.edges


def downward_closure(poset: Graph) -> Clauses:
    """An edge (a, b) says that a is below b."""
    if not poset.has_directions:
        raise InputError("a poset needs a directed graph, with edges from lower to upper")
    return ((-upper, lower) for lower, upper in poset.edges)


def adjacency(graph: Graph) -> Clauses:
    """A clique holds no two vertices without an edge between them."""
    size = len(graph.labels)
    if math.comb(size, 2) - len(graph.edges) > _MOST_NON_EDGES:
        raise InputError(
            f"cliques need a clause for each pair that is no edge, and {size:,} vertices "
            f"give more than {_MOST_NON_EDGES:,}"
        )
    edges = {(min(edge), max(edge)) for edge in graph.edges}
    pairs = itertools.combinations(range(1, size + 1), 2)
    return ((-first, -second) for first, second in pairs if (first, second) not in edges)


KINDS: dict[str, Callable[[Graph], Clauses]] = {
    "independent-sets": independence,
    "cliques": adjacency,
    "vertex-covers": covering,
    "ideals": downward_closure,
}


def formula_of(labels: Sequence[Hashable], clauses: Clauses) -> Formula:
    """A variable is true for the vertices in the set. Labels other than 1..n become names."""
    literals = array("i", (part for first, second in clauses for part in (first, second, 0)))
    names = {} if is_numbered(labels) else dict(enumerate(labels, 1))
    return with_labels(unchecked_formula(literals, len(labels), None, names), bool(names))


def is_numbered(labels: Sequence[Hashable]) -> bool:
    return all(type(label) is int and label == number for number, label in enumerate(labels, 1))
