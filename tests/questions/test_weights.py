"""Weighted counts, marginals and samples."""

import collections
import io
import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest

import allsat2
import formulas
import routes
from allsat2 import AllSatWarning, InputError, TooFewModelsError, graphs
from allsat2_plugins.sampler import engine as sampler
from oracles import as_bits, literals_of

pytestmark = pytest.mark.kernel

ANY = [0, 1, 1, 2, -1, Fraction(1, 3), Fraction(-5, 7), 10**25 + 1, Fraction(3, 2**70), 2**63]
OR = "p cnf 3 1\n1 2 0\n"


def random_weights(case, choices):
    literals = [x for v in case.columns for x in (v, -v) if case.rng.random() < 0.7]
    return {literal: case.rng.choice(choices) for literal in literals}


def weigh(case, weights):
    return {
        model: math.prod(weights.get(x, 1) for x in literals_of(model, case.columns))
        for model in case.models
    }


def test_counts_and_marginals_against_brute_force(route):
    for case in routes.random_cases(f"weights {route}", 80):
        weights = random_weights(
            case, ANY if case.rng.random() < 0.5 else [x for x in ANY if x > 0]
        )
        each = weigh(case, weights)
        total = case.ask(route, allsat2.count, weights=weights)
        assert (type(total), total) == (Fraction, sum(each.values()))
        space = case.ask(route, allsat2.compile)
        if total == 0:
            with pytest.raises(InputError if each else TooFewModelsError):
                space.marginals(weights=weights)
            continue
        assert space.marginals(weights=weights) == {
            v: sum(weight for model, weight in each.items() if model[at] == "1") / total
            for at, v in enumerate(case.columns)
        }


def test_sampling_is_exact(route, monkeypatch):
    """A draw is a uniform rank. Here each rank comes once, so the models must come by weight."""
    monkeypatch.setattr(sampler, "_ranks", lambda count, draw: iter(range(count)))
    tried = 0
    for case in routes.random_cases(f"exact {route}", 120):
        weights = random_weights(case, [1, 1, 1, 2, 3, Fraction(1, 2), Fraction(2, 3), 0])
        each = {model: weight for model, weight in weigh(case, weights).items() if weight}
        if not each or len(case.columns) > 6:
            continue
        seen = collections.Counter(
            map(as_bits, case.ask(route, allsat2.sample, 1, weights=weights))
        )
        shares = {model: Fraction(times, seen.total()) for model, times in seen.items()}
        assert shares == {model: Fraction(x) / sum(each.values()) for model, x in each.items()}
        tried += len(each) > 1
    assert tried > 5


def test_a_seed_repeats_a_weighted_sample():
    weights = {v: Fraction(v, 7) for v in range(1, 60)}
    models = allsat2.sample(formulas.path(60), 3000, 5, weights=weights)
    assert models == allsat2.sample(formulas.path(60), 3000, 5, weights=weights, jobs=2)
    space = allsat2.compile(formulas.path(60))
    assert models == space.sample(3000, 5, weights=weights)
    for v, share in space.marginals(weights=weights).items():
        assert abs(sum(v in model for model in models) / 3000 - share) < 0.04


def test_distinct_models_are_drawn_by_weight_among_those_left():
    space, weights = allsat2.compile(formulas.exactly_one([1, 2, 3])), {1: 1, 2: 2, 3: 3}
    draws = (space.sample(2, seed, distinct=True, weights=weights) for seed in range(2000))
    seen = collections.Counter(tuple(map(max, pair)) for pair in draws)
    for a, b in itertools.permutations(weights, 2):
        assert abs(seen[a, b] / 2000 - a / 6 * b / (6 - a)) < 0.04
    with pytest.raises(TooFewModelsError, match="only 2"):
        space.sample(3, distinct=True, weights={1: 0})


def test_the_hard_core_model_on_a_long_path():
    n, activity = 1500, Fraction(123456789, 10**9)
    family = graphs.independent_sets(itertools.pairwise(range(n)))
    terms = [math.comb(n - k + 1, k) * activity**k for k in range(n // 2 + 1)]
    assert family.count(weights=dict.fromkeys(range(n), activity)) == sum(terms)
    assert family.count(weights=dict.fromkeys(range(n), -activity), size=21) == -terms[21]


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", " .1", "1e-1", "+1/10", Decimal("0.10"), numpy.float32(0.1), "10E-2"]
)
def test_the_ways_to_write_a_weight(tenth):
    assert allsat2.count([[1]], weights={1: tenth}) == Fraction(1, 10)


def test_weights_by_name():
    names = {1: "rain", 2: "wind"}
    assert allsat2.count([[1, 2]], names=names, weights={"rain": 2, "-wind": numpy.int8(5)}) == 13


@pytest.mark.parametrize(
    ("weights", "cause"),
    [({1: x}, "number") for x in (math.nan, math.inf, "1/0", "", ".", "1_0", "1,5", True, None, 1j)]
    + [
        ({1: "1e999999999"}, "exponent"),
        ({0: 1}, "0 is not a literal"),
        ({3: 1}, "no variable 3"),
        ({-2: 1}, "projected away"),
        ({"b": 1}, "named 'b'"),
        ({"a": 1, 1: 2}, "twice"),
        ([1, 2], "expected a dict"),
        (1, "expected a dict"),
    ],
)
def test_bad_weights(weights, cause):
    with pytest.raises(InputError, match=cause):
        allsat2.count([[1, 2]], [1], names={1: "a"}, weights=weights)


def test_what_cannot_be_sampled():
    with pytest.raises(InputError, match="negative weight"):
        allsat2.sample([[1, 2]], 1, weights={-2: -1})
    with pytest.raises(InputError, match="every model weighs 0"):
        allsat2.sample([[1]], 1, weights={1: 0})
    with pytest.raises(TooFewModelsError):
        allsat2.sample([[1], [-1]], 1, weights={1: 2})


def count_file(text, **how):
    return allsat2.count(io.StringIO(text), **how)


def test_only_a_declared_task_is_weighted_unasked():
    lines = OR + "c p weight 1 0.25 0\nc p weight -1 3 0\n"
    assert count_file("c t wmc\n" + lines) == count_file(lines, weights=True) == 7
    assert count_file("c t wmc\n" + lines, weights=False) == 6
    assert count_file("c t wmc\n" + lines, weights={3: 2}) == 9
    assert count_file("c t pwmc\nc p show 1 0\n" + lines) == Fraction(13, 4)
    assert type(count_file("c t wmc\n" + OR)) is Fraction
    with pytest.warns(AllSatWarning, match="line 3: weights are ignored"):
        assert count_file(lines) == 6
    with pytest.warns(AllSatWarning, match="no weights"):
        assert count_file(OR, weights=True) == 6
    space = allsat2.load(routes.saved(allsat2.compile(io.StringIO("c t wmc\n" + lines))))
    assert (space.count, allsat2.count(space), space.marginals()[1]) == (6, 7, Fraction(1, 7))


def test_the_competitions_rules():
    with pytest.warns(AllSatWarning, match="line 4: .* 1 - w"):
        assert count_file(f"c t wmc\n{OR}c p weight -1 3/10 0\n") == Fraction(17, 5)
    with pytest.warns(AllSatWarning, match="line 5: .*not shown"):
        assert count_file(f"c t pwmc\nc p show 1 0\n{OR}c p weight 2 9 0\n") == 2


def test_cachets_lines():
    assert count_file(OR + "w\t1\t0.1\nw 2 -1\nw 3 1\n", weights=True) == Fraction(11, 10)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("c p weight 1 0 0", "-1 needs one too"),
        ("c p weight -1 -0.5 0", "literal 1 needs one too"),
        ("c p weight 1 2 0", "-1 needs one too"),
        ("c p weight 1 0.5+0.5i 0", "not a number"),
        ("c p weight 4 0.5 0", "no variable 4"),
        ("c p weight 0 0.5 0", "no variable 0"),
        ("c p weight 1", "expected"),
        ("c p weight 1 0.5 7", "expected"),
        ("c p weight 3 0.2 0", "another weight"),
    ],
)
def test_a_bad_line_matters_only_when_it_is_used(line, cause):
    text = f"c t wmc\n{OR}c p weight 3 0.5 0\n{line}\n"
    with pytest.raises(InputError, match=f"line 5: .*{cause}"):
        count_file(text)
    assert count_file(text, weights=False) == 6
