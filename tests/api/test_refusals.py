"""What has two readings, or cannot fit, is refused at once and in words."""

import io
import types

import networkx
import numpy
import pytest
from pysat.formula import IDPool

import allsat2
from allsat2 import InputError, graphs
from harness import POSET, run, text_of

GRID = networkx.grid_2d_graph(3, 3)
TRIANGLE = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
MASKED = numpy.ma.array([[1, 2], [2, 3]], mask=[[0, 0], [0, 1]])
NO_EDGES = {
    "adjacency": GRID.adj,
    "nodes": GRID.nodes,
    "degrees": GRID.degree,
    "neighbours": GRID.adj.values(),
    "a mapping": types.MappingProxyType({(1, 2): 3}),
    "records": [{"source": 1, "target": 2}],
    "a matrix": TRIANGLE,
    "a matrix of tuples": tuple(map(tuple, TRIANGLE)),
    "a NumPy matrix": numpy.array(TRIANGLE),
    "a matrix of bools": numpy.array(TRIANGLE, bool),
    "a matrix of weights": 2.5 * numpy.array(TRIANGLE),
    "a matrix with loops": [[2, 3, 4], [3, 5, 6], [4, 6, 7]],
    "an empty matrix": [[0, 0], [0, 0]],
    "a large matrix": networkx.to_numpy_array(GRID),
    "edges in columns": numpy.array([[1, 2, 3], [2, 3, 4]]),
    "a hypergraph": [("a", "b", "c"), ("c", "d")],
    "a set of three": [{1, 2, 3}],
    "a mask": MASKED,
    "masked lines": list(MASKED),
    "a formula": allsat2.Formula([[1, 2]]),
}
EDGES = [
    (GRID.edges, 63),
    (GRID.edges(data=True), 63),
    (networkx.MultiGraph(GRID).edges, 63),
    (networkx.DiGraph(GRID).in_edges(data="weight"), 63),
    (map(frozenset, GRID.edges), 63),
    ([(0, 1, 2), (1, 2, 3), (2, 3, 4)], 8),
    ([(0, 1), (2, 0)], 5),
    ([[0, 1], [2, 0]], 5),
    ([[0, 1], [1, 0]], 3),
    ([("a", "b", "red")], 3),
    ({1: 2, 2: 3}.items(), 5),
    (numpy.array([[1, 2], [2, 3]]), 5),
    (numpy.ma.array([[1, 2], [2, 3]]), 5),
]


@pytest.mark.parametrize("name", NO_EDGES)
def test_what_only_iterates_like_edges(name):
    with pytest.raises(InputError):
        graphs.independent_sets(NO_EDGES[name])


@pytest.mark.parametrize(("edges", "count"), EDGES)
def test_edges_in_any_clear_form(edges, count):
    assert graphs.independent_sets(edges).count() == count


def test_a_poset_needs_ordered_pairs():
    with pytest.raises(InputError, match="no order"):
        graphs.ideals([{1, 2}])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: allsat2.count(MASKED), "masked"),
        (lambda: allsat2.count(list(MASKED)), "clause 2: a masked"),
        (lambda: allsat2.count(iter(MASKED)), "clause 2: a masked"),
        (lambda: allsat2.Formula(MASKED), "masked"),
        (lambda: allsat2.Formula.from_flat(MASKED[1]), "masked"),
        (lambda: allsat2.count([[1, 2, 3]], MASKED[1]), "masked"),
        (lambda: allsat2.count([[1, 2, 3]], assumptions=MASKED[1]), "masked"),
        (lambda: allsat2.count([{1: True, 2: False}]), "truth values"),
        (lambda: allsat2.count(iter([{1: 1, 2: 0}])), "truth values"),
        (lambda: allsat2.compile([[1, 2]]).index({1: True, 2: False}), "truth values"),
        (lambda: allsat2.count(networkx.Graph([((1, 2), (2, 3))])), "not a graph"),
    ],
)
def test_what_only_iterates_like_literals(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_variable_that_only_the_names_know():
    pool = IDPool()
    a, b, c = map(pool.id, "abc")
    formula = allsat2.Formula([[a, b]], names=pool)
    for asked in ({"assumptions": ["-c"]}, {"assumptions": {"c": True}}, {"project": [c]}):
        for given, names in (([[a, b]], pool), (formula, None)):
            with pytest.raises(InputError, match=r"'c' is variable 3.*num_vars=3"):
                allsat2.count(given, names=names, **asked)
    with pytest.raises(InputError, match="num_vars=3"):
        allsat2.compile(formula).given([a]).given(["c"])
    assert allsat2.count(formula) == allsat2.count(formula, assumptions=["c"], num_vars=3) == 3


def test_a_limit_for_a_file(tmp_path):
    path = tmp_path / "rows.jsonl"
    for limit in (1, 3, None):
        allsat2.solve_to_file(POSET, path, limit=limit, resume=limit != 1)
        assert path.read_bytes() == text_of(POSET, limit=limit)
    for bad in ({"limit": 1, "shards": 2}, {"limit": -1, "resume": True}, {"shards": 10**12}):
        with pytest.raises(InputError, match=next(iter(bad))):
            allsat2.solve_to_file(POSET, tmp_path / "other", **bad)


@pytest.mark.parametrize("name", ["solve_to_file", "sample", "sample_arrays", "model_arrays"])
def test_an_unknown_argument_is_named_with_its_function(name):
    arguments = {"solve_to_file": ["never"], "model_arrays": []}.get(name, [1])
    with pytest.raises(TypeError, match=f"{name}.. got an unexpected keyword argument 'projekt'"):
        getattr(allsat2, name)([[1]], *arguments, projekt=[1])


def test_what_cannot_fit_in_memory():
    many, free = 10**12, allsat2.compile([], num_vars=60)
    for call in (
        lambda: allsat2.sample([[1, 2]], many),
        lambda: free.sample(many, distinct=True),
        lambda: allsat2.sample_arrays(allsat2.solve([[1, 2]]), many),
        lambda: allsat2.sample_arrays(io.BytesIO(text_of([], num_vars=60)), many, distinct=True),
    ):
        with pytest.raises(InputError, match="memory"):
            call()
    with pytest.raises(allsat2.TooFewModelsError):
        allsat2.sample(allsat2.solve([[1, 2]]), many, distinct=True)
    assert len(next(allsat2.sample_arrays(free, many, batch_size=5))) == 5


@pytest.mark.parametrize(
    "command",
    ["generate 7000 7000 7000", "generate 9999999 0 0 9999999999", "sample - -n 1000000000000"],
)
def test_commands_that_could_never_finish(command):
    done = run(*command.split(), stdin=text_of([[1, 2]]).decode())
    assert (done.returncode, done.stdout, "error: " in done.stderr) == (2, "", True)
