"""The search that stops at a size, for formulas whose models are too hard to compile."""

import itertools
import math
import random

import networkx
import pytest

import allsat2
import allsat2_conformance
import formulas
from allsat2 import TimeLimitError, graphs
from allsat2_plugins.sizes import engine
from harness import check_space, patterns
from oracles import brute_force, selected

pytestmark = pytest.mark.kernel


@pytest.fixture
def never_compiling(monkeypatch):
    monkeypatch.setattr(engine, "_compilers", lambda problem: [])


@pytest.fixture(scope="module")
def hard_graph():
    return networkx.gnp_random_graph(400, 0.1, seed=1)


@pytest.mark.usefixtures("never_compiling")
@pytest.mark.parametrize("widths", [(2,), (1, 2, 2, 2, 3), (3, 4), (2, 5)], ids=str)
def test_against_brute_force(widths):
    rng = random.Random(str(widths))
    searched = 0
    for _ in range(150):
        clauses, num_vars = formulas.random_cnf(rng, 9, widths)
        clauses = clauses[: rng.randint(0, len(clauses))]
        # Mostly of one sign, as graphs, posets and hitting sets are.
        sign, share = rng.choice((1, -1)), rng.choice((0, 0.8, 1))
        clauses = [[sign * abs(x) if rng.random() < share else x for x in c] for c in clauses]
        _, assumptions = formulas.random_question(rng, num_vars)
        columns = rng.sample(range(1, num_vars + 1), num_vars)
        least = rng.randint(0, num_vars)
        size = range(least, least + rng.choice((1, 1, 2, 3, 20)))
        how = {"project": columns, "assumptions": assumptions, "num_vars": num_vars, "size": size}
        models = selected(brute_force(clauses, num_vars, columns, assumptions), None, size)
        rows = allsat2.solve(clauses, **how)
        searched += rows.header.backend == "sizes" and len(models) > 1
        assert sorted(patterns(rows)) == models
        assert allsat2.count(clauses, **how) == len(models)
        check_space(allsat2.compile(clauses, **how), models, columns)
    assert searched > 20


def test_small_sets_of_a_graph_that_cannot_be_counted(hard_graph):
    n, edges = len(hard_graph), hard_graph.number_of_edges()
    paths = sum(math.comb(degree, 2) for _, degree in hard_graph.degree)
    triangles = sum(networkx.triangles(hard_graph).values()) // 3
    triples = math.comb(n, 3) - edges * (n - 2) + paths - triangles
    sets, covers = graphs.independent_sets(hard_graph), graphs.vertex_covers(hard_graph)
    assert sets.count(size=3) == covers.count(size=n - 3) == triples
    assert sets.count(size=range(3)) == 1 + n + math.comb(n, 2) - edges
    assert covers.count(size=20) == sets.count(size=n + 1) == sets.count(size=10**30) == 0
    rows = allsat2.solve(sets.formula, size=2)
    assert allsat2_conformance.verify(sets.formula, rows) == []


def test_other_questions_about_them(hard_graph):
    sets = graphs.independent_sets(hard_graph)
    pairs = sets.count(size=2)
    assert sets.marginals(size=2)[0] * pairs == len(hard_graph) - 1 - hard_graph.degree[0]
    assert sets.count(size=1, weights={0: 5}) == len(hard_graph) + 4
    assert sets.best(costs={7: 1}, maximize=True, size=1) == [{7}]
    assert not any(hard_graph.has_edge(*pair) for pair in sets.sample(50, 1, size=2))


@pytest.mark.usefixtures("never_compiling")
def test_the_first_of_very_many_come_and_a_count_of_them_stops(hard_graph):
    sets = graphs.independent_sets(hard_graph)
    first = list(itertools.islice(sets.sets(size=12), 300))
    assert len(set(first)) == 300
    assert all(len(one) == 12 and not hard_graph.subgraph(one).edges for one in first)
    with pytest.raises(TimeLimitError):
        allsat2.count(sets.formula, size=6, timeout=0.2)


def test_compiling_wins_where_it_is_easy():
    assert allsat2.count(formulas.path(2000), size=5) == math.comb(1996, 5)
    rows = allsat2.solve([], num_vars=10, size=range(10))
    assert len(list(rows)) < 1023 == rows.summary.count


def test_hidden_variables_are_not_counted():
    assert allsat2.count([[1, 3], [2, -3], [-1, -2, 4]], project=[1, 2], size=1) == 2
