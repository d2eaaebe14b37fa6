"""Counts against brute force and known sequences, by each backend and kernel method."""

import itertools
import math
import random

import pytest

import allsat2
import formulas
import oracles
from allsat2.plugin import Problem
from allsat2_plugins._counters.prepared import prepare
from allsat2_plugins._native import _kernel
from formulas import EDGE_CASES
from harness import require
from oracles import brute_force

pytestmark = pytest.mark.kernel

every_method = pytest.mark.parametrize("method", _kernel.Method, ids=lambda method: method.name)


def kernel_count(clauses, num_vars, project=None, cache_bytes=1 << 28, **settings):
    """Counted and compiled, which must agree."""
    counter = _kernel.TwoCnfCounter(cache_bytes, lambda *progress: None, **settings)
    arguments = num_vars, allsat2.Formula(clauses).flat, project
    count = counter.count(*arguments)
    assert counter.compile(*arguments, 1 << 32).count() == count
    return count


def kernel_diagram(clauses, num_vars, **settings):
    counter = _kernel.TwoCnfCounter(1 << 28, lambda *progress: None, **settings)
    return counter.compile(num_vars, allsat2.Formula(clauses).flat, None, 1 << 32)


def geometric_graph(rng, size, degree):
    """The independent sets of random points in a square, joined where they are close."""
    points = [(rng.random(), rng.random()) for _ in range(size)]
    reach = math.sqrt(degree / size / math.pi)
    pairs = itertools.combinations(enumerate(points, 1), 2)
    return [[-a, -b] for (a, here), (b, there) in pairs if math.dist(here, there) < reach]


def banded_2cnf(rng, size, band):
    """Implications and exclusions, each between variables whose numbers are close."""
    return [
        [-v, formulas.signed(rng, rng.randrange(max(1, v - band), v))]
        for v in range(2, size + 1)
        for _ in range(2)
    ]


@every_method
def test_random_2cnf(method):
    rng = random.Random(0)
    for _ in range(400):
        clauses, num_vars = formulas.random_cnf(rng, 9, [1] + [2] * 30)
        project, _ = formulas.random_question(rng, num_vars)
        expected = len(brute_force(clauses, num_vars, project))
        assert kernel_count(clauses, num_vars, project, method=method) == expected


@pytest.mark.parametrize("cache_bytes", [0, 20_000, 1 << 28])
def test_the_methods_agree_with_the_rows_whatever_the_cache(cache_bytes):
    rng = random.Random(cache_bytes)
    for _ in range(12):
        size = rng.choice([30, 66, 90])
        clauses = list(allsat2.generate(size // 6, 5, 2, size // 3, seed=rng.randrange(1000)))
        clauses = formulas.disguised(rng, clauses, size)
        project = rng.choice([None, rng.sample(range(1, size + 1), size * 3 // 4)])
        expected = sum(row.count for row in allsat2.solve(clauses, project, num_vars=size))
        for method in _kernel.Method:
            assert kernel_count(clauses, size, project, cache_bytes, method=method) == expected
        assert kernel_count(clauses, size, project, cache_bytes, portable=True) == expected
        for method in _kernel.Method:
            assert (
                kernel_count(clauses, size, project, cache_bytes, method=method, threads=3)
                == expected
            )


@pytest.mark.parametrize("size", [70, 140, 300, 600, 2200])
def test_an_order_agrees_with_the_tree_at_each_size_of_bitset(size):
    rng = random.Random(size)
    ordered = _kernel.Method.ORDERED
    for clauses in (geometric_graph(rng, size, 5), banded_2cnf(rng, size, 12)):
        clauses = formulas.disguised(rng, clauses, size)
        by_tree = kernel_diagram(clauses, size, method=_kernel.Method.TREE)
        by_order = kernel_diagram(clauses, size, method=ordered)
        assert by_order.true_counts(lambda: None) == by_tree.true_counts(lambda: None)
        for settings in ({}, {"portable": True}, {"threads": 3}, {"cache_bytes": 300_000}):
            assert kernel_count(clauses, size, method=ordered, **settings) == by_tree.count()


@pytest.mark.parametrize(
    "settings", [{}, {"portable": True}, {"threads": 2}, {"threads": 4, "cache_bytes": 3_000_000}]
)
@pytest.mark.threads
def test_counts_that_take_several_turns(settings):
    rng = random.Random(0)
    graph = geometric_graph(rng, 170, 24)
    for clauses, size, expected in [
        (graph, 170, kernel_count(graph, 170, method=_kernel.Method.TREE)),
        (formulas.box(5, 6, 7), 210, oracles.plane_partitions(5, 6, 7)),
        (formulas.box(4, 4, 36), 576, oracles.plane_partitions(4, 4, 36)),
    ]:
        assert kernel_count(formulas.disguised(rng, clauses, size), size, **settings) == expected


@pytest.mark.threads
def test_components_of_one_shape_do_not_share_their_counts():
    rng = random.Random(0)
    size, clauses, expected = 130, [], 1
    for offset in range(0, 4 * size, size):
        part = geometric_graph(rng, size, 24)
        expected *= kernel_count(part, size, method=_kernel.Method.TREE)
        clauses += [[a - offset, b - offset] for a, b in part]
    for threads in (1, 3):
        assert kernel_count(clauses, 4 * size, threads=threads) == expected


def test_a_diagram_that_takes_several_turns_is_right_and_always_the_same():
    clauses = formulas.box(5, 6, 7)
    first, *others = (kernel_diagram(clauses, 210, portable=each) for each in (False, False, True))
    by_pivots = kernel_diagram(clauses, 210, method=_kernel.Method.DYNAMIC)
    assert first.true_counts(lambda: None) == by_pivots.true_counts(lambda: None)
    for ones in range(0, 211, 10):
        model = "1" * ones + "0" * (210 - ones)
        rank = first.rank_of(model, lambda: None)
        assert rank is not None
        assert all(other.rank_of(model, lambda: None) == rank for other in others)


@every_method
def test_a_full_cache_slows_the_count_and_keeps_its_budget(method):
    sizes = []
    counter = _kernel.TwoCnfCounter(60_000, lambda decisions, size: sizes.append(size), method)
    count = counter.count(81, allsat2.Formula(formulas.grid(9, 9)).flat, None)
    assert count == oracles.grid_independent_sets(9, 9)
    assert max(sizes) <= 60_000


@pytest.mark.parametrize(
    ("backend", "widths", "cases"),
    [
        ("auto", [1, 2, 2, 2], 60),
        ("blocking", [2, 3, 4], 60),
        ("aii-paper", [2], 30),
        ("d4", [1] + [2, 3, 3, 4] * 4, 25),
        ("ganak", [1] + [2, 3, 3, 4] * 4, 25),
    ],
)
def test_each_backend_against_brute_force(backend, widths, cases):
    require(backend)
    rng = random.Random(1)
    for _ in range(cases):
        clauses, num_vars = formulas.random_cnf(rng, 9, widths)
        question = formulas.random_question(rng, num_vars)
        count = allsat2.count(clauses, *question, backend, num_vars=num_vars)
        assert count == len(brute_force(clauses, num_vars, *question)), (clauses, question)


@pytest.mark.parametrize("backend", ["aii", "d4", "ganak"])
def test_edge_cases(backend):
    require(backend)
    for clauses, num_vars in EDGE_CASES.values():
        for project in (None, []):
            count = allsat2.count(clauses, project, backend=backend, num_vars=num_vars)
            assert count == len(brute_force(clauses, num_vars, project))
    assert allsat2.count(formulas.pigeonhole(3), backend=backend.replace("aii", "auto")) == 0
    assert allsat2.count([[1, 2]], backend=backend, num_vars=15_000) == 3 << 14_998


def test_dedekind_numbers():
    numbers = [2, 3, 6, 20, 168, 7581, 7828354]  # OEIS A000372
    assert [
        allsat2.count(formulas.boolean_lattice(d), num_vars=1 << d) for d in range(7)
    ] == numbers


@pytest.mark.parametrize(("height", "width"), [(2, 2), (8, 8), (11, 11), (300, 5), (3000, 3)])
def test_grids(height, width):
    clauses = formulas.disguised(random.Random(0), formulas.grid(height, width), height * width)
    assert allsat2.count(clauses) == oracles.grid_independent_sets(height, width)


@pytest.mark.parametrize("sides", [(2, 2, 2), (4, 4, 4), (5, 6, 7), (1, 12, 12), (2, 2, 40)])
def test_macmahons_boxes(sides):
    assert allsat2.count(formulas.box(*sides)) == oracles.plane_partitions(*sides)


@pytest.mark.parametrize("sides", [(1, 30, 30), (1, 40, 20), (2, 20, 20), (6, 6, 12)])
def test_deep_posets_however_they_are_numbered(sides):
    clauses = formulas.box(*sides)
    renumbered = formulas.disguised(random.Random(0), clauses, math.prod(sides))
    assert allsat2.count(clauses) == allsat2.count(renumbered) == oracles.plane_partitions(*sides)


@every_method
@pytest.mark.parametrize("length", [63, 64, 65, 128, 129, 256, 257, 512, 513, 2048, 2049])
def test_chains_at_each_width(method, length):
    assert kernel_count(formulas.chain(length), length, method=method) == length + 1


@pytest.mark.parametrize("length", [1, 91, 92, 93, 200, 8192, 8193, 100_000])
def test_paths(length):
    assert allsat2.count(formulas.path(length), num_vars=length) == oracles.fibonacci(length + 2)


def test_a_large_tree_and_a_large_star():
    tree = formulas.random_tree(random.Random(0), 30_000)
    assert allsat2.count(tree) == oracles.tree_independent_sets(tree)
    assert allsat2.count([[-1, -v] for v in range(2, 30_001)]) == 2**29_999 + 1


def test_a_large_component_with_a_clique_too_wide_for_any_tree():
    clique = [[-a, -b] for a in range(1, 251) for b in range(1, a)]
    tail = [[-v, -(v + 1)] for v in range(250, 9000)]
    expected = 250 * oracles.fibonacci(8752) + oracles.fibonacci(8751)
    assert allsat2.count(clique + tail) == expected


def test_projection_of_a_large_formula():
    assert allsat2.count(formulas.chain(50_000), range(1, 50_001, 5)) == 10_001
    assert allsat2.count(formulas.path(50_000), range(1, 50_001, 2)) == 2**25_000


def test_a_time_out_gives_no_number():
    for clauses in (formulas.boolean_lattice(9), formulas.pigeonhole(16)):
        with pytest.raises(allsat2.TimeLimitError):
            allsat2.count(clauses, timeout=0.3)


def test_a_diagram_that_outgrows_its_room_raises():
    counter = _kernel.TwoCnfCounter(1 << 20, lambda *progress: None)
    with pytest.raises(MemoryError):
        counter.compile(81, allsat2.Formula(formulas.grid(9, 9)).flat, None, 1000)


@pytest.mark.parametrize("size", ["much", -1, None.__class__])
def test_a_bad_cache_size(size):
    with pytest.raises(allsat2.InputError, match="cache_mb"):
        allsat2.count([[1, 2]], options={"cache_mb": size})


@pytest.mark.parametrize(
    "text",
    [
        "",
        "o 2 0",
        "o 1 0\n1 2 0",
        "o 1 0\n1 1 0",
        "o 1 0\nt 2 0\n1 2 1 0\n1 2 2 0",
        "a 1 0\nt 2 0\n1 2 1 0\n1 2 1 0",
        "o 1 0\nt 2 0\n1 2 1",
    ],
)
def test_a_circuit_that_is_no_decision_dnnf_is_refused(text):
    with pytest.raises(ValueError, match="not a decision-DNNF"):
        prepare(Problem(allsat2.Formula([[1, 2]])), "compile").lift_circuit(text.encode())
