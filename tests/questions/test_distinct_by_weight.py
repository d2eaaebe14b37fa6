"""Different models by weight, also where those that are left weigh next to nothing."""

import collections
import itertools
import math
from fractions import Fraction

import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
import routes
from oracles import as_bits

pytestmark = pytest.mark.kernel


def test_all_models_come_however_rare(route, monkeypatch):
    monkeypatch.setattr(_tuning, "MOST_REPEATS_IN_A_ROW", 10)
    for case in routes.random_cases(f"rare {route}", 25):
        weights = {v: Fraction(10) ** case.rng.randint(-40, 40) for v in case.columns}
        if 0 < len(case.models) <= 200:
            how = {"distinct": True, "weights": weights}
            drawn = case.ask(route, allsat2.sample, len(case.models), 1, **how)
            assert sorted(map(as_bits, drawn)) == sorted(case.models)


def test_the_heavier_come_first():
    weights = dict.fromkeys(range(1, 41), "1e-30")
    drawn = allsat2.sample(formulas.path(40), 100, 7, distinct=True, weights=weights)
    assert [sum(x > 0 for x in model) for model in drawn] == [0] + [1] * 40 + [2] * 59
    assert len(set(map(tuple, drawn))) == 100


@pytest.mark.parametrize("most_tries", [1, 2])
def test_strata_draw_by_the_weights_that_are_left(most_tries, monkeypatch):
    monkeypatch.setattr(_tuning, "MOST_REPEATS_IN_A_ROW", -1)
    monkeypatch.setattr(_tuning, "MOST_TRIES_IN_A_STRATUM", most_tries)
    weights, runs = {1: 5, 2: 2, -3: 3}, 1500
    space = allsat2.compile([[1, 2], [-1, -3]])
    each = {tuple(model): math.prod(weights.get(x, 1) for x in model) for model in space}
    draws = (space.sample(3, seed, distinct=True, weights=weights) for seed in range(runs))
    seen = collections.Counter(tuple(map(tuple, models)) for models in draws)
    for order in itertools.permutations(each, 3):
        left, chance = sum(each.values()), 1
        for model in order:
            chance, left = chance * each[model] / left, left - each[model]
        assert abs(seen[order] - runs * chance) < 4.5 * math.sqrt(runs * chance) + 1
