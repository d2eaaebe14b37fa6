"""The 2-CNF of a graph's cliques, with a clause for each pair of vertices that is no edge."""

import itertools
import math
from array import array
from collections.abc import Iterable, Iterator
from typing import Any

import _allsat2_tuning as _tuning
from allsat2._support.errors import InputError
from allsat2._types.derived import slots_of
from allsat2._types.formula import Formula, unchecked_formula

_MOST_NON_EDGES = 100_000_000


def formula_of_cliques(vertices: int, edges: Iterable[tuple[int, int]]) -> Formula:
    ends = array("i", list(itertools.chain.from_iterable(edges)))
    is_sparse = len(ends) // 2 <= _tuning.MOST_DENSITY_AS_EDGES * math.comb(vertices, 2)
    if vertices <= _tuning.MOST_VERTICES_AS_CLAUSES or not is_sparse:
        return unchecked_formula(_all_clauses(vertices, ends), vertices)
    return _of_edges(vertices, ends)


def _of_edges(vertices: int, ends: "array[int]") -> Formula:
    """Users' pickles name this function."""
    formula = _OfEdges.__new__(_OfEdges)
    formula._num_vars, formula._ends, formula._names = vertices, ends, {}
    formula._projection = formula._own_vars = None
    return formula


class _OfEdges(Formula):
    """It fills the slot of its clauses when those are first read. A copy is a plain formula."""

    __slots__ = ("_ends",)
    _ends: "array[int]"

    def __getattr__(self, name: str) -> Any:
        if name != "_literals":
            raise AttributeError(f"'Formula' object has no attribute {name!r}")
        self._literals = _all_clauses(self._num_vars, self._ends)
        return self._literals

    def __copy__(self) -> Formula:
        plain = Formula.__new__(Formula)
        for slot, value in slots_of(self, ("__weakref__",)).items():
            setattr(plain, slot, value)
        return plain

    def __reduce__(self) -> tuple[Any, ...]:
        state = None, slots_of(self, ("_literals", "__weakref__"))
        return _of_edges, (self._num_vars, self._ends), state

    def __repr__(self) -> str:
        return f"<Formula: the cliques of a graph with {self._num_vars} vertices>"

    @property
    def edges(self) -> memoryview:
        return memoryview(self._ends).toreadonly()

    def _pieces(self) -> Iterable["array[int]"]:
        return _clauses_by_vertex(self._num_vars, self._ends)


def _all_clauses(vertices: int, ends: "array[int]") -> "array[int]":
    if math.comb(vertices, 2) - len(ends) // 2 > _MOST_NON_EDGES:
        raise InputError(
            f"this needs the cliques as clauses, one for each pair that is no edge, and "
            f"{vertices:,} vertices give more than {_MOST_NON_EDGES:,}; without assumptions, "
            "a projection, another backend or saving, the edges of a sparse graph are enough"
        )
    literals = array("i")
    for piece in _clauses_by_vertex(vertices, ends):
        literals += piece
    return literals


def _clauses_by_vertex(vertices: int, ends: "array[int]") -> Iterator["array[int]"]:
    """Those with each higher vertex. They are cut from one long row, as they are very many."""
    higher: list[set[int]] = [set() for _ in range(vertices + 1)]
    for one, other in zip(ends[::2], ends[1::2], strict=True):
        if one != other:
            higher[min(one, other)].add(max(one, other))
    with_all = array("i", [x for vertex in range(1, vertices + 1) for x in (0, -vertex, 0)])
    for vertex in range(1, vertices):
        piece = array("i")
        for after, before in itertools.pairwise([vertex, *sorted(higher[vertex]), vertices + 1]):
            piece += with_all[3 * after : 3 * (before - 1)]
        if piece:
            piece[::3] = array("i", [-vertex]) * (len(piece) // 3)
            yield piece
