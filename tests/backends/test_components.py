"""The kernel's counter for general CNF, through each simplification and strategy."""

import itertools
import math
import random
from fractions import Fraction

import pytest

import allsat2
import formulas
from allsat2_plugins._counters import prepared
from harness import check_space, require
from oracles import (
    as_bits,
    brute_force,
    grid_independent_sets,
    holds_only_models,
    literals_of,
    pysat_models,
    weight_of,
)

pytestmark = pytest.mark.kernel

ENDLESS = 1 << 62
NO_STEP = {"backbone": 0, "reduction": 0, "determining": 0}
STEPS = {
    "none": NO_STEP,
    "backbone": NO_STEP | {"backbone": ENDLESS},
    "reduction": NO_STEP | {"reduction": ENDLESS},
    "determining": NO_STEP | {"determining": ENDLESS},
    "gates": NO_STEP | {"longest_clause": 2},
    "cut short": {"repair": 0, "backbone": 50, "reduction": 200, "determining": 8_030_000},
    "all": {"longest_clause": 3},
}
SEARCHES = {
    "strategy": [0, 1, 2, 3, 4, ENDLESS, ENDLESS],
    "table_limit": [0, ENDLESS],
    "two_cnf_limit": [0, 2, ENDLESS],
    "turn_steps": [0, 100_000],
    "portable": [0, 1],
}


@pytest.fixture
def tune(monkeypatch):
    """Sets budgets and limits, and leaves out the quick try, so that formulas get refined."""
    monkeypatch.setattr(prepared.Prepared, "count_within", lambda self, steps, weights: None)
    monkeypatch.setattr(prepared.Prepared, "compile_within", lambda self, steps: None)
    return lambda tuning: monkeypatch.setattr(prepared, "TUNING", tuning)


def any_search(rng):
    return {name: rng.choice(values) for name, values in SEARCHES.items()}


def small_question(rng):
    if rng.random() < 0.4:
        clauses, num_vars = formulas.circuit(rng, 4, rng.randint(2, 5))
        project = rng.sample(range(1, 5), rng.choice([3, 4, 4]))
        return clauses, num_vars, project, []
    clauses, num_vars = formulas.random_cnf(rng, 8, rng.choice([[2, 2, 2, 3], [2, 3, 3, 4, 6]]))
    del clauses[2 * num_vars :]
    return clauses, num_vars, *formulas.random_question(rng, num_vars)


@pytest.mark.parametrize(
    ("backend", "steps"),
    [*itertools.product(["components"], STEPS), ("d4", "determining"), ("d4", "all")],
)
def test_every_query_against_brute_force(backend, steps, tune):
    require(backend)
    rng = random.Random(steps)
    for _ in range(150 if backend == "components" else 15):
        clauses, num_vars, project, assumed = small_question(rng)
        tune(STEPS[steps] | any_search(rng))
        columns = list(range(1, num_vars + 1)) if project is None else project
        question = clauses, project, assumed, backend
        expected = brute_force(clauses, num_vars, project, assumed)
        assert allsat2.count(*question, num_vars=num_vars) == len(expected)
        space = allsat2.compile(*question, num_vars=num_vars)
        check_space(space, expected, columns)
        more = [formulas.signed(rng, v) for v in rng.choices(columns, k=min(2, len(columns)))]
        expected = brute_force(clauses, num_vars, project, assumed + more)
        check_space(space.given(more), expected, columns)


WEIGHTS = [0, 1, 1, 2, -1, -3, Fraction(1, 3), Fraction(10**25 + 1, 7)]


@pytest.mark.parametrize("steps", STEPS)
def test_total_weights_without_a_diagram(steps, tune, monkeypatch):
    monkeypatch.setattr(prepared.Prepared, "compile", None)
    rng = random.Random(steps)
    for _ in range(200):
        clauses, num_vars, project, assumed = small_question(rng)
        tune(STEPS[steps] | any_search(rng))
        columns = range(1, num_vars + 1) if project is None else project
        choices = rng.choice([WEIGHTS, WEIGHTS[1:]])
        weights = {x: rng.choice(choices) for v in columns for x in (v, -v) if rng.random() < 0.6}
        models = brute_force(clauses, num_vars, project, assumed)
        total = allsat2.count(
            clauses, project, assumed, "components", num_vars=num_vars, weights=weights
        )
        assert total == sum(weight_of(literals_of(model, columns), weights) for model in models)


@pytest.mark.parametrize("steps", STEPS)
def test_larger_circuits_against_pysat(steps, tune):
    rng = random.Random(steps)
    for _ in range(60):
        clauses, num_vars = formulas.circuit(rng, 8, rng.randint(20, 150))
        project = [*rng.sample(range(1, 9), rng.randint(6, 8)), *rng.sample(range(9, num_vars), 2)]
        tune(STEPS[steps] | any_search(rng))
        options = {"options": {"cache_mb": rng.choice([0, 0.05, 100])}}
        expected = pysat_models(clauses, project)
        assert allsat2.count(clauses, project, (), "components", **options) == len(expected)
        space = allsat2.compile(clauses, project, (), "components", **options)
        assert sorted(map(as_bits, space)) == expected
        assert [space.index(model) for model in space] == list(range(len(expected)))


@pytest.mark.parametrize("name", formulas.EDGE_CASES)
def test_edge_cases(name):
    clauses, num_vars = formulas.EDGE_CASES[name]
    space = allsat2.compile(clauses, backend="components", num_vars=num_vars)
    check_space(space, brute_force(clauses, num_vars), list(range(1, num_vars + 1)))


def no_three_zeros(length):
    """The tribonacci numbers count the words without three 0s in a row."""
    ending = [1, 0, 0]  # by the zeros at the end
    for _ in range(length):
        ending = [sum(ending), *ending[:2]]
    return sum(ending)


def known_cases():
    rng = random.Random(0)
    windows = [[v, v + 1, v + 2] for v in range(1, 4999)]
    some_in_grid = [*formulas.grid(12, 10), list(range(1, 121))]
    return {
        "queens": (formulas.queens(10), 724),
        "latin squares": (formulas.latin_squares(4), 576),
        "one long clause": ([list(range(1, 20_001))], (1 << 20_000) - 1),
        "two long clauses": ([list(range(1, 3001)), list(range(-1, -3001, -1))], (1 << 3000) - 2),
        "disjoint triples": (formulas.disjoint_triples(5000), 7**5000),
        "a shuffled chain": (formulas.disguised(rng, windows, 5000), no_three_zeros(5000)),
        "a grid with a clause": (some_in_grid, grid_independent_sets(12, 10) - 1),
        "a grid beside a clause": (
            [*formulas.disguised(rng, formulas.grid(14, 11), 154), [155, 156, 157]],
            7 * grid_independent_sets(14, 11),
        ),
        "at most 2 of 20": (
            [[-v for v in triple] for triple in itertools.combinations(range(1, 21), 3)],
            sum(math.comb(20, size) for size in range(3)),
        ),
    }


@pytest.mark.parametrize("name", known_cases())
def test_known_counts_and_their_samples(name):
    clauses, expected = known_cases()[name]
    assert allsat2.count(clauses, backend="components") == expected
    space = allsat2.compile(clauses, backend="components")
    assert space.count == expected
    rank = random.Random(0).randrange(expected)
    assert holds_only_models(as_bits(space[rank]), clauses)
    assert space.index(space[rank]) == rank
    assert space.given([-2]).count == allsat2.count(clauses, assumptions=[-2])


def test_each_strategy_on_a_formula_too_large_for_a_table(tune):
    hub, groups = 1, [range(start, start + 4) for start in range(2, 1402, 4)]
    clauses = [[-hub, *group] for group in groups]
    for strategy in range(5):
        tune({"strategy": strategy})
        assert allsat2.count(clauses, backend="components") == 15**350 + 16**350


def test_a_search_that_would_take_quadratic_room_gives_up(tune):
    tune({"strategy": 2})
    windows = [[v, v + 1, v + 2] for v in range(1, 30_000)]
    with pytest.raises(MemoryError):
        allsat2.count(windows, backend="components", options={"cache_mb": 1})
