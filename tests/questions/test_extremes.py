"""Minimal and maximal models, beyond the small cases of test_sizes.py."""

import itertools
import random

import networkx
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
from allsat2 import InputError, graphs
from allsat2_conformance import verify
from harness import check_space, patterns
from oracles import as_bits, brute_force, selected

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize(("vertices", "density"), [(40, 0.7), (65, 0.5), (130, 0.4), (300, 0.08)])
def test_maximal_cliques_are_those_of_networkx(vertices, density):
    graph = networkx.gnp_random_graph(vertices, density, seed=vertices)
    expected = set(map(frozenset, networkx.find_cliques(graph)))
    found = list(graphs.cliques(graph).sets(only="maximal"))
    assert set(found) == expected
    assert len(found) == graphs.cliques(graph).count(only="maximal") == len(expected)
    covers = graphs.vertex_covers(networkx.complement(graph)).sets(only="minimal")
    assert {frozenset(graph) - cover for cover in covers} == expected


@pytest.mark.parametrize("n", [5, 50, 70, 200, 5000])
def test_the_maximal_independent_sets_of_a_cycle_are_perrins_numbers(n):
    perrin = [3, 0, 2]
    while len(perrin) <= n:
        perrin.append(perrin[-2] + perrin[-3])
    family = graphs.independent_sets(networkx.cycle_graph(n))
    assert family.count(only="maximal") == perrin[n]
    for chosen in [*family.sample(2, 1, only="maximal"), next(family.sets(only="maximal"))]:
        gaps = itertools.pairwise([*sorted(chosen), min(chosen) + n])
        assert {b - a for a, b in gaps} <= {2, 3}


@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"FEW_SEARCH_NODES": -1, "COUNTERS_STEPS_FOR_A_NODE": 10**9},
        {"FEW_SEARCH_NODES": -1, "COUNTERS_STEPS_FOR_A_NODE": 0},
        {"MOST_SPARSE_VERTICES": -1, "LEAST_DENSITY": 2},
    ],
)
def test_every_method_against_brute_force(limits, monkeypatch):
    for name, value in limits.items():
        monkeypatch.setattr(_tuning, name, value)
    rng = random.Random(0)
    for _ in range(80):
        only = rng.choice(["minimal", "maximal"])
        clauses = [
            [formulas.signed(rng, v) for v in rng.sample(part, width)]
            for part, width in ((range(1, 6), 2), (range(6, 11), rng.choice([2, 3])))
            for _ in range(rng.randint(1, 6))
        ]
        project, assumed = formulas.random_question(rng, 10)
        expected = selected(brute_force(clauses, 10, project, assumed), only)
        how = {"project": project, "assumptions": assumed, "num_vars": 10, "only": only}
        assert sorted(patterns(allsat2.solve(clauses, **how))) == expected
        assert allsat2.count(clauses, **how) == len(expected)
        space = allsat2.compile(clauses, **how)
        assert sorted(map(as_bits, space)) == expected
        if len(space.variables) < 6:
            check_space(space, expected, project)


def test_independent_parts_multiply():
    clauses = [[v, v + 1, v + 2] for v in range(1, 300, 3)]
    assert allsat2.count(clauses, only="minimal") == 3**100
    assert allsat2.compile(clauses, only="minimal").size_counts()[100] == 3**100
    first = list(itertools.islice(allsat2.enum_models(clauses, only="minimal"), 100))
    assert len(set(map(tuple, first))) == 100
    assert {sum(x > 0 for x in model) for model in first} == {100}


def test_the_other_models_are_never_compiled():
    graph = networkx.gnp_random_graph(400, 0.03, seed=1)
    chosen = next(graphs.independent_sets(graph).sets(only="maximal"))
    assert networkx.is_dominating_set(graph, chosen)
    assert not graph.subgraph(chosen).edges


@pytest.mark.parametrize("only", ["minimal", "maximal"])
@pytest.mark.parametrize("size", [None, range(8, 14)])
@pytest.mark.parametrize("project", [None, range(1, 21)])
def test_verify_agrees_on_larger_formulas(only, size, project):
    for clauses in (formulas.random_3cnf(2, 26, 70), list(allsat2.generate(8, 2, 2, 12, seed=1))):
        rows = allsat2.solve(clauses, project, only=only, size=size)
        assert verify(clauses, rows) == []


def test_the_solver_can_be_chosen():
    assert allsat2.count([[1, 2, 3]], only="minimal", options={"solver": "cadical153"}) == 3
    with pytest.raises(InputError, match="no solver"):
        allsat2.count([[1, 2, 3]], only="minimal", options={"solver": "none"})
