"""Independent sets, cliques, vertex covers and ideals, as sets of your own labels.

A graph is a networkx graph, an iterable of edges, or a file that `--graph` can read.
`vertices` adds those that no edge mentions.

>>> covers = vertex_covers([("a", "b"), ("b", "c")])
>>> covers.count(), sorted(map(sorted, covers))[:2]
(5, [['a', 'b'], ['a', 'b', 'c']])
"""

import functools
import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from allsat2 import _api
from allsat2._engine.space import Space
from allsat2._io.graph_file import read_graph
from allsat2._io.graph_objects import as_graph
from allsat2._io.text import Text, is_file
from allsat2._support.arguments import Models, refuse_models
from allsat2._support.errors import InputError
from allsat2._support.origins import origins_of
from allsat2._types.formula import Formula, read_from
from allsat2._types.graph import KINDS, Clauses, Graph, downward_closure, formula_of, independence

__all__ = ["cliques", "ideals", "independent_ideals", "independent_sets", "vertex_covers"]
__all__ += ["SetFamily"]

_Set = frozenset[Hashable]


class SetFamily(Models):
    """The sets that were asked for. Iterating gives each once, lazily, as a frozenset.

    In `formula`, variable v is true if `labels[v - 1]` is in the set.
    """

    _instead = "its `formula` has the clauses"

    def __init__(self, labels: Sequence[Hashable], clauses: Clauses) -> None:
        self.labels = tuple(labels)
        self.formula: Formula = formula_of(labels, clauses)

    def __iter__(self) -> Iterator[_Set]:
        return map(self._as_set, _api.enum_models(self.formula))

    def rows(self) -> Iterator[tuple[_Set, _Set]]:
        """Disjoint groups of sets: each is all of `members` with any subset of `optional`."""
        for row in _api.solve(self.formula):
            members = self._pick([symbol == "1" for symbol in row.pattern])
            yield members, self._pick([symbol == "2" for symbol in row.pattern])

    def count(self) -> int:
        return _api.count(self.formula)

    def sample(self, n: int = 1, seed: int | None = None, *, distinct: bool = False) -> list[_Set]:
        """`n` sets, drawn exactly uniformly."""
        return list(map(self._as_set, self._space.sample(n, seed, distinct=distinct)))

    def marginals(self) -> dict[Hashable, Fraction]:
        """For each label, the share of the sets that hold it."""
        return dict(zip(self.labels, self._space.marginals().values(), strict=True))

    @functools.cached_property
    def _space(self) -> Space:
        return _api.compile(self.formula)

    def _as_set(self, model: list[int]) -> _Set:
        return self._pick([literal > 0 for literal in model])

    def _pick(self, chosen: list[bool]) -> _Set:
        return frozenset(itertools.compress(self.labels, chosen))


def independent_sets(graph: Any, vertices: Iterable[Hashable] = ()) -> SetFamily:
    """The sets without an edge inside. A vertex with a loop is in none."""
    return _family("independent-sets", graph, vertices)


def cliques(graph: Any, vertices: Iterable[Hashable] = ()) -> SetFamily:
    """The sets of pairwise adjacent vertices: all of them, the empty one too."""
    return _family("cliques", graph, vertices)


def vertex_covers(graph: Any, vertices: Iterable[Hashable] = ()) -> SetFamily:
    """The sets that hold an end of every edge."""
    return _family("vertex-covers", graph, vertices)


def ideals(poset: Any, vertices: Iterable[Hashable] = ()) -> SetFamily:
    """The sets that are closed downwards. An edge (a, b) says that a is below b."""
    return independent_ideals(poset, (), vertices)


def independent_ideals(poset: Any, graph: Any, vertices: Iterable[Hashable] = ()) -> SetFamily:
    """The ideals of `poset` that are independent in `graph`: the problem of Wild's paper."""
    if hasattr(poset, "is_directed") and not poset.is_directed():
        raise InputError("a poset needs a directed graph, with edges from lower to upper")
    order = _as_graph(poset, vertices, is_directed=True)
    conflicts = _as_graph(graph, order.labels)
    clauses = itertools.chain(downward_closure(order), independence(conflicts))
    return _made_from(SetFamily(conflicts.labels, clauses), poset, graph)


def _family(kind: str, graph: Any, vertices: Iterable[Hashable]) -> SetFamily:
    numbered = _as_graph(graph, vertices)
    return _made_from(SetFamily(numbered.labels, KINDS[kind](numbered)), graph)


def _made_from(family: SetFamily, *graphs: Any) -> SetFamily:
    origins = (origins_of(graph, is_read_at_once=True) for graph in graphs if is_file(graph))
    read_from(family.formula, tuple(itertools.chain.from_iterable(origins)))
    return family


def _as_graph(graph: Any, vertices: Iterable[Hashable], is_directed: bool = False) -> Graph:
    refuse_models(vertices, "vertices")
    if not is_file(graph):
        return as_graph(graph, vertices, is_directed)
    labels, edges = read_graph(Text(graph))
    labelled = ((labels[first - 1], labels[second - 1]) for first, second in edges)
    return Graph.of(labelled, [*vertices, *labels])
