"""The cheapest and the dearest models."""

import itertools
import math
from fractions import Fraction

import networkx
import pytest

import allsat2
import formulas
import routes
from allsat2 import InputError, graphs
from oracles import as_bits, literals_of, selected

pytestmark = pytest.mark.kernel

COSTS = [None, [0, 1, 2, -3, 7], [Fraction(1, 3), -1, Fraction(1, 10**30), 10**30, -(2**62), 0]]


def test_against_brute_force(route):
    for case in routes.random_cases(f"best {route}", 80):
        rng, columns = case.rng, case.columns
        choices, maximize = rng.choice(COSTS), rng.random() < 0.5
        costs = choices and {x: rng.choice(choices) for v in columns for x in (v, -v)}
        table = dict.fromkeys(columns, 1) if costs is None else costs
        each = {m: sum(table.get(x, 0) for x in literals_of(m, columns)) for m in case.models}
        space = case.ask(route, allsat2.compile)
        found = space.best(10**30, costs=costs, maximize=maximize)
        assert sorted(map(as_bits, found)) == case.models
        assert [each[as_bits(model)] for model in found] == sorted(each.values(), reverse=maximize)
        for n in (0, 1, 2, 5):
            assert space.best(n, costs=costs, maximize=maximize) == found[:n]
        assert case.ask(route, allsat2.best, 10**30, costs=costs, maximize=maximize) == found
        later = formulas.random_selection(rng, len(columns))
        fitting = selected(case.models, **later)
        first = space.best(3, costs=costs, maximize=maximize, **later)
        assert len(set(fitting).intersection(map(as_bits, first))) == len(first)
        wanted = sorted(map(each.get, fitting), reverse=maximize)[:3]
        assert [each[as_bits(model)] for model in first] == wanted


def test_the_best_of_a_huge_space():
    space = allsat2.compile(formulas.path(400))
    sizes = [sum(x > 0 for x in model) for model in space.best(250, maximize=True)]
    assert sizes == [200] * math.comb(201, 200) + [199] * 49
    powers = {v: 2 ** (v - 1) for v in range(1, 201)}
    cheapest = allsat2.compile([], num_vars=200).best(300, costs=powers)
    assert [int(as_bits(model)[::-1], 2) for model in cheapest] == list(range(300))


def test_a_heaviest_clique_is_that_of_networkx():
    graph = networkx.gnp_random_graph(70, 0.5, seed=1)
    weights = {v: v * v % 23 + 1 for v in graph}
    networkx.set_node_attributes(graph, weights, "weight")
    [clique] = graphs.cliques(graph).best(costs=weights, maximize=True)
    assert sum(map(weights.get, clique)) == networkx.max_weight_clique(graph)[1]


def test_a_family_takes_the_same_words():
    family = graphs.independent_sets(itertools.pairwise("abc"))
    assert family.best(2, only="maximal") == [{"b"}, {"a", "c"}]
    assert family.best(size=1, costs={"a": 2, "b": 3, "c": 1}) == [{"c"}]
    assert family.size_counts(only="maximal") == [0, 1, 1, 0]
    assert list(family.rows(size=2)) == [({"a", "c"}, set())]
    assert family.sample(2, size=1, weights={"a": 0, "b": 0}) == [{"c"}] * 2
    third = Fraction(1, 3)
    assert family.marginals(only="maximal", weights={"b": 2}) == {
        "a": third,
        "b": 2 * third,
        "c": third,
    }
    with pytest.raises(InputError, match="no vertex has the label 'd'"):
        family.best(costs={"d": 1})


@pytest.mark.parametrize("how", [{"n": -1}, {"n": 1.5}, {"costs": {3: 1}}, {"costs": {1: "x"}}])
def test_bad_arguments(how):
    with pytest.raises(InputError):
        allsat2.compile([[1, 2]]).best(**how)
