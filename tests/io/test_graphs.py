"""Graphs and posets: the Python functions, the readers, and `--graph`."""

import io
import itertools
import random
import warnings
from fractions import Fraction

import networkx
import pytest

from allsat2 import AllSatWarning, InputError, graphs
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
        graphs.cliques([], range(20_000))


def read(content):
    family = graphs.ideals(io.BytesIO(content.encode() if isinstance(content, str) else content))
    edges = {(family.labels[b - 1], family.labels[-a - 1]) for a, b in family.formula}
    return set(family.labels), edges


NUMBERED = {1, 2, 3, 4}, {(1, 2), (2, 3)}
FILES = [
    ("c x\np edge 4 2\ne 1 2\ne 2 3\n", NUMBERED),
    ("p col 4 3\r\ne 1 2\r\ne 1 2\r\n\r\ne 2 3\r\nc end", NUMBERED),
    ("p tw 4 2\n1 2\n2\t3\n".encode("utf-16"), NUMBERED),
    ("# remark\n1 2\n% remark\n2 3 {}\n4\n", NUMBERED),
    ("0 7\n7 7\n", ({0, 7}, {(0, 7), (7, 7)})),
    ("c p\np e\n", ({"c", "p", "e"}, {("c", "p"), ("p", "e")})),
    ('New York,"a,b"\n', ({"New York", "a,b"}, {("New York", "a,b")})),
    ('"a b" 01\n', ({"a b", "01"}, {("a b", "01")})),
    (b"caf\xe9;b;\n", ({"caf\xe9", "b"}, {("caf\xe9", "b")})),
]


@pytest.mark.parametrize(("content", "expected"), FILES)
def test_files(content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 4 2\nn 1 9\ne 1 2\ne 2 3\n", "line 2: weights"),
        ("p edge 4 9\ne 1 2\ne 2 3\n", "declares 9 edges"),
        ("1 2 0.5\n2 3 {'weight': 1, 'a': 2}\n4\n", "line 1: .*weights"),
        ("source,target,weight\n1,2\n2,3\n4\n", "line 1: .*titles"),
    ],
)
def test_files_with_a_warning(content, message):
    with pytest.warns(AllSatWarning, match=message):
        assert read(content) == NUMBERED


def test_a_first_line_that_may_hold_sizes():
    with pytest.warns(AllSatWarning, match="sizes"):
        read("3 2\n1 2\n2 3\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no edge"),
        ("p cnf 2 1\n1 2 0\n", "line 1: .*not a graph"),
        ("p edge 2 1\ne 0 1\n", "line 2: '0' is not a vertex"),
        ("p edge 2 1\ne 1\n", "line 2: expected an edge"),
        ("p edge 2000000000 0\n", "line 1: .*at most"),
        ("p edge 2 0\np edge 3 0\n", "line 2: a second header"),
        ("a b\na b c\n", "line 2: expected two labels"),
        (",b\n", "line 1: a label is empty"),
        ("%%MatrixMarket matrix\n2 2 1\n", "line 1: Matrix Market"),
        ("digraph G {\n", "line 1: DOT"),
        ("\x7fELF\0\1", "line 1: this is binary"),
    ],
)
def test_files_that_are_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_any_bytes_give_a_graph_or_a_clear_error():
    rng = random.Random(0)
    outcomes = set()
    for _ in range(2000):
        content = rng.choice(FILES)[0]
        content = bytearray(content.encode() if isinstance(content, str) else content)
        at = rng.randrange(len(content))
        content[at : at + rng.randint(0, 2)] = rng.choice(
            [b"", b'"', b",", b"\n", rng.randbytes(1)]
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", AllSatWarning)
            try:
                outcomes.add(type(read(bytes(content))))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {tuple, InputError}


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
