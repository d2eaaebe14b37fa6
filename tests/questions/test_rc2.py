"""The cheapest models by MaxSAT, and its race with the diagram."""

import random
from fractions import Fraction

import networkx
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
import routes
from allsat2 import graphs
from allsat2_plugins.rc2 import engine
from oracles import as_bits, cost_of, literals_of

COSTS = [[1], [0, 1, 2, -3, 7], range(-40, 40), [Fraction(1, 3), Fraction(1, 10**30), -(10**30), 0]]
# Its sets are far too hard to count. In a bipartite graph, a largest matching gives a largest one.
BIPARTITE = networkx.bipartite.gnmk_random_graph(300, 300, 1100, seed=1)
LARGEST = 600 - len(networkx.bipartite.maximum_matching(BIPARTITE, range(300))) // 2


@pytest.mark.parametrize("hard_conflicts", [0, 100])
@pytest.mark.parametrize("choices", COSTS, ids=str)
def test_against_brute_force(choices, hard_conflicts, monkeypatch):
    monkeypatch.setattr(_tuning, "RC2_HARD_CONFLICTS", hard_conflicts)
    for case in routes.random_cases(f"rc2 {choices}", 120):
        rng, columns = case.rng, case.columns
        costs = {x: rng.choice(choices) for v in columns for x in (v, -v) if rng.random() < 0.7}
        each = {model: cost_of(literals_of(model, columns), costs) for model in case.all_models}
        n, maximize = rng.choice([0, 1, 1, 3, 10**30]), rng.random() < 0.5
        how = case.how | {"costs": costs, "maximize": maximize, "backend": "rc2"}
        found = list(map(as_bits, allsat2.best(case.clauses, n, **how)))
        assert len(set(found)) == len(found)
        assert list(map(each.get, found)) == sorted(each.values(), reverse=maximize)[:n]


@pytest.mark.parametrize("seed", range(12))
def test_larger_formulas_against_the_diagram(seed):
    rng = random.Random(seed)
    clauses = formulas.random_3cnf(seed, 30, 70) + formulas.path(30)[:: 1 + seed % 3]
    costs = {v: rng.randint(-(seed**2), 3) for v in range(1, 31)}

    def costs_by(backend, n):
        return [cost_of(x, costs) for x in allsat2.best(clauses, n, costs=costs, backend=backend)]

    for n in (1, 25):
        assert costs_by("rc2", n) == costs_by("components", n)


@pytest.mark.parametrize("extra", [[], [[-1, -2, -3]]], ids=["2-CNF", "general"])
def test_it_wins_where_no_diagram_comes(extra):
    clauses = [[-one - 1, -other - 1] for one, other in BIPARTITE.edges] + extra
    first, second = allsat2.best(clauses, 2, maximize=True, num_vars=600)
    assert first != second
    assert all(any(literal in first for literal in clause) for clause in clauses)
    assert LARGEST - len(extra) <= sum(literal > 0 for literal in first) <= LARGEST


def test_a_family_of_sets_gets_it_too():
    assert len(graphs.independent_sets(BIPARTITE).best(maximize=True)[0]) == LARGEST


def test_the_diagram_overtakes_it_and_is_the_same(monkeypatch):
    def endless(problem, n):
        while True:
            problem.spend(10_000)

    monkeypatch.setattr(engine, "best", endless)
    for clauses in (formulas.queens(8), formulas.grid(7, 7)):
        assert allsat2.best(clauses, 3) == allsat2.compile(clauses).best(3)


def test_the_compilers_get_all_the_time_in_the_end(monkeypatch):
    monkeypatch.setattr(_tuning, "MOST_STEPS_OF_A_SEARCH", 0)
    clauses = formulas.queens(7)
    assert allsat2.best(clauses, 3) == allsat2.compile(clauses).best(3)


def test_a_time_out_stops_it():
    with pytest.raises(allsat2.TimeLimitError):
        allsat2.best(formulas.pigeonhole(14), backend="rc2", timeout=0.3)
