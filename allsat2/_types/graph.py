"""Graphs and posets, and the 2-CNFs of their independent sets, cliques, covers and ideals."""

import reprlib
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from allsat2._support.errors import InputError
from allsat2._support.origins import Origins
from allsat2._types.cliques import formula_of_cliques
from allsat2._types.formula import Formula, unchecked_formula, with_labels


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


def _of_clauses(clauses_of: Callable[[Graph], Clauses]) -> Callable[[Graph], Formula]:
    return lambda graph: formula_of(len(graph.labels), clauses_of(graph))


# A variable is true for the vertices in the set.
KINDS: dict[str, Callable[[Graph], Formula]] = {
    "independent-sets": _of_clauses(independence),
    "cliques": lambda graph: formula_of_cliques(len(graph.labels), graph.edges),
    "vertex-covers": _of_clauses(covering),
    "ideals": _of_clauses(downward_closure),
}


def formula_of(vertices: int, clauses: Clauses) -> Formula:
    literals = array("i", (part for first, second in clauses for part in (first, second, 0)))
    return unchecked_formula(literals, vertices)


def labelled(formula: Formula, labels: Sequence[Hashable]) -> Formula:
    """Labels other than 1..n become its names."""
    formula._names = {} if is_numbered(labels) else dict(enumerate(labels, 1))
    return with_labels(formula, bool(formula._names))


def is_numbered(labels: Sequence[Hashable]) -> bool:
    return set(map(type, labels)) <= {int} and list(labels) == list(range(1, len(labels) + 1))
