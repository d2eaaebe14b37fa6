"""Independent sets, cliques, vertex covers and ideals, as sets of your own labels.

A graph is a networkx graph, an iterable of edges, or a file that `--graph` can read.
`vertices` adds those that no edge mentions.

>>> covers = vertex_covers([("a", "b"), ("b", "c")])
>>> covers.count(), sorted(map(sorted, covers))[:2]
(5, [['a', 'b'], ['a', 'b', 'c']])
"""

import itertools
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from allsat2 import _api
from allsat2._engine.listing import Listing
from allsat2._engine.population import OfFormula
from allsat2._engine.question import ask
from allsat2._engine.space import Space, best_of, space_of
from allsat2._io.graphs import files
from allsat2._io.graphs.objects import as_graph
from allsat2._io.graphs.source import Reading
from allsat2._io.text import Source, Text, is_file
from allsat2._support.arguments import Models, refuse_models
from allsat2._support.errors import InputError
from allsat2._support.origins import origins_of
from allsat2._types.formula import Formula, read_from
from allsat2._types.graph import (
    KINDS,
    Clauses,
    Graph,
    downward_closure,
    formula_of,
    independence,
    labelled,
)
from allsat2._types.selection import Only, Selection, Size
from allsat2._types.stream import RowStream

__all__ = ["cliques", "ideals", "independent_ideals", "independent_sets", "vertex_covers"]
__all__ += ["SetFamily", "read_graph"]

_Set = frozenset[Hashable]
_Table = Mapping[Any, Any] | None


class SetFamily(Models):
    """The sets that were asked for. Iterating gives each once, lazily, as a frozenset.

    In `formula`, variable v is true if `labels[v - 1]` is in the set. `size` and `only` are as for
    `allsat2.solve`. `weights` and `costs` are by label, and count if that is in the set.
    """

    _instead = "its `formula` has the clauses"
    _last_space: tuple[Selection, Space] | None = None
    _last_for_best: tuple[Selection, Space] | None = None  # A sample must not depend on this one.

    def __init__(self, labels: Sequence[Hashable], clauses: Clauses | Formula) -> None:
        self.labels = tuple(labels)
        given = clauses if isinstance(clauses, Formula) else formula_of(len(labels), clauses)
        self.formula: Formula = labelled(given, labels)

    def __iter__(self) -> Iterator[_Set]:
        return self.sets()

    def sets(self, *, size: Size = None, only: Only | None = None) -> Iterator[_Set]:
        batches = (
            one for block in self._stream(size, only).blocks() for one in block.true_batches()
        )
        label = (None, *self.labels).__getitem__
        return (frozenset(map(label, members)) for batch in batches for members in batch)

    def rows(self, *, size: Size = None, only: Only | None = None) -> Iterator[tuple[_Set, _Set]]:
        """Disjoint groups of sets: each is all of `members` with any subset of `optional`."""
        for row in self._stream(size, only):
            members = self._pick([symbol == "1" for symbol in row.pattern])
            yield members, self._pick([symbol == "2" for symbol in row.pattern])

    def count(
        self, *, size: Size = None, only: Only | None = None, weights: _Table = None
    ) -> int | Fraction:
        """An `int`, or with weights a `Fraction`."""
        table = self._by_variable(weights, "weights")
        return _api.count(self.formula, size=size, only=only, weights=table)

    def size_counts(self, *, only: Only | None = None) -> list[int]:
        """How many sets have 0, 1, 2, ... members, up to all of `labels`."""
        return self._space_of(only, None).size_counts()

    def sample(
        self,
        n: int = 1,
        seed: int | None = None,
        *,
        distinct: bool = False,
        size: Size = None,
        only: Only | None = None,
        weights: _Table = None,
    ) -> list[_Set]:
        """`n` sets, drawn exactly uniformly or by their weights."""
        table = self._by_variable(weights, "weights")
        models = self._space_of(only, size).sample(n, seed, distinct=distinct, weights=table)
        return list(map(self._as_set, models))

    def marginals(
        self, *, size: Size = None, only: Only | None = None, weights: _Table = None
    ) -> dict[Hashable, Fraction]:
        """For each label, the share of the sets, or of their weight, that hold it."""
        table = self._by_variable(weights, "weights")
        shares = self._space_of(only, size).marginals(weights=table)
        return dict(zip(self.labels, shares.values(), strict=True))

    def best(
        self,
        n: int = 1,
        *,
        costs: _Table = None,
        maximize: bool = False,
        size: Size = None,
        only: Only | None = None,
    ) -> list[_Set]:
        """The `n` cheapest sets in order, or the dearest. Without costs, each member costs 1."""
        table = self._by_variable(costs, "costs")
        selection, last = Selection.of(only, size), self._last_for_best
        if last is not None and last[0] == selection:
            return list(map(self._as_set, last[1].best(n, costs=table, maximize=maximize)))
        population = OfFormula(ask(self.formula, size=size, only=only))
        models = best_of(population, n, table, maximize)
        if population.known_count() is not None:  # The diagram has won, and serves other costs too.
            self._last_for_best = selection, space_of(population.compiled(), population.check)
        return list(map(self._as_set, models))

    def _stream(self, size: Size, only: Only | None) -> RowStream:
        return Listing(ask(self.formula, size=size, only=only), needs_hash=False).stream()

    def _space_of(self, only: Only | None, size: Size) -> Space:
        """The selected sets may be easy where all are too hard. Only the last space is kept."""
        selection, last = Selection.of(only, size), self._last_space
        if last is None or last[0] != selection:
            last = self._last_space = selection, _api.compile(self.formula, only=only, size=size)
        return last[1]

    def _by_variable(self, table: _Table, what: str) -> dict[int, Any] | None:
        if table is None:
            return None
        if not isinstance(table, Mapping):
            raise InputError(f"{what}: expected a dict from labels, not {reprlib.repr(table)}")
        variables = {label: variable for variable, label in enumerate(self.labels, 1)}
        if unknown := [label for label in table if label not in variables]:
            raise InputError(f"{what}: no vertex has the label {reprlib.repr(unknown[0])}")
        return {variables[label]: value for label, value in table.items()}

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
    order = _as_graph(poset, vertices, is_directed=True)
    conflicts = _as_graph(graph, order.labels)
    clauses = itertools.chain(downward_closure(order), independence(conflicts))
    return _made_from(SetFamily(conflicts.labels, clauses), order, conflicts)


def read_graph(
    source: Source,
    format: str | None = None,
    *,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
) -> object:
    """A graph for the functions here, from a file that does not say all about how to read it.

    The arguments are those of `--graph-format`, `--header` and `--columns`.
    """
    match columns:
        case None:
            reading = Reading(format, header)
        case [str() | int() as one, str() | int() as other]:
            reading = Reading(format, header, (one, other))
        case _:
            raise InputError(f"columns: expected two titles or numbers: {reprlib.repr(columns)}")
    origins = origins_of(source, is_read_at_once=True)
    return files.read_graph(Text(source), reading)._replace(origins=origins)


def _family(kind: str, graph: Any, vertices: Iterable[Hashable]) -> SetFamily:
    numbered = _as_graph(graph, vertices)
    return _made_from(SetFamily(numbered.labels, KINDS[kind](numbered)), numbered)


def _made_from(family: SetFamily, *graphs: Graph) -> SetFamily:
    read_from(family.formula, tuple(origin for graph in graphs for origin in graph.origins))
    return family


def _as_graph(graph: Any, vertices: Iterable[Hashable], is_directed: bool = False) -> Graph:
    refuse_models(vertices, "vertices")
    return as_graph(read_graph(graph) if is_file(graph) else graph, vertices, is_directed)
