"""Graphs and posets: the Python functions, and `--graph`."""

import itertools
import random
from fractions import Fraction

import networkx
import pytest

from allsat2 import InputError, graphs
from harness import run

DEFINITIONS = {
    graphs.independent_sets: lambda s, g: not any(a in s and b in s for a, b in g.edges()),
    graphs.vertex_covers: lambda s, g: all(a in s or b in s for a, b in g.edges()),
    graphs.ideals: lambda s, g: all(a in s for a, b in g.edges() if b in s),
    graphs.cliques: lambda s, g: all(
        g.has_edge(a, b) or g.has_edge(b, a) for a, b in itertools.combinations(s, 2)
    ),
}
LABELS = ["a", 0, 1, ("x", 2), -1, "1"]


def subsets(items):
    return [frozenset(s) for k in range(len(items) + 1) for s in itertools.combinations(items, k)]


def random_graph(rng):
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(LABELS)
    graph.add_edges_from(rng.choices(LABELS, k=2) for _ in range(rng.randint(0, 9)))
    return graph


@pytest.mark.parametrize("function", DEFINITIONS)
def test_against_the_definitions(function):
    rng = random.Random(0)
    for _ in range(30):
        graph = random_graph(rng)
        expected = {s for s in subsets(LABELS) if DEFINITIONS[function](s, graph)}
        for family in (function(graph), function(iter(graph.edges()), LABELS)):
            assert (set(family), family.count(), len(list(family))) == (
                expected,
                *[len(expected)] * 2,
            )
            assert set(family.sample(len(expected), 1, distinct=True)) == expected
            assert family.marginals()["a"] == Fraction(
                sum("a" in s for s in expected), len(expected)
            )
            assert {m | s for m, optional in family.rows() for s in subsets(optional)} == expected


def test_the_papers_problem():
    poset = [(1, 8), (2, 6), (2, 7), (3, 7), (3, 5)]
    family = graphs.independent_ideals(poset, [(2, 3), (3, 4), (4, 7), (7, 5), (6, 8)])
    assert family.count() == 22
    assert {1, 3, 5, 8} in set(family)


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (["ab"], "edge 1"),
        ([(1, 2), (3,)], "edge 2"),
        ([([], 1)], "edge 1"),
        (3, "a graph is"),
        ({(1, 2): 3}, "a graph is"),
    ],
)
def test_bad_graphs(graph, message):
    with pytest.raises(InputError, match=message):
        graphs.cliques(graph)


def test_a_poset_needs_directions_and_cliques_need_room():
    with pytest.raises(InputError, match="directed"):
        graphs.ideals(networkx.path_graph(3))
    with pytest.raises(InputError, match="more than"):
        len(graphs.cliques([], range(20_000)).formula)


@pytest.mark.parametrize(
    ("kind", "count"),
    [("independent-sets", 8), ("cliques", 8), ("vertex-covers", 8), ("ideals", 5)],
)
def test_the_command(kind, count):
    assert run("count", "-", "--graph", kind, stdin="a b\nb c\nc d\n").stdout == f"{count}\n"


def test_numbers_on_the_command_line_are_the_files_labels():
    arguments = "solve", "-", "--graph=ideals", "--format=names"
    assert run(*arguments, "--assume=1,-2", stdin="0 1\n1 2\n").stdout == "0 1\n"
    assert run(*arguments, "--assume=-0", "--project=0-1", stdin="0 1\n1 2\n").stdout == "\n"
    assert "--graph" in run("count", "-", stdin="p edge 2 1\ne 1 2\n").stderr
