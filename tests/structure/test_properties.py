"""Each method for gates, parities and bounds against brute force: alone, and in the race."""

import io
import pickle

import pytest

import _allsat2_tuning as tuning
import allsat2
from formulas import random_selection
from oracles import as_bits, literals_of, looks_uniform, members, selected
from structured import Case

pytestmark = pytest.mark.kernel

KINDS = [("gates",), ("parities",), ("bounds",), ("gates", "parities", "bounds")]
SEEDS = range(40)


@pytest.fixture(autouse=True)
def small_formulas_get_a_look(monkeypatch):
    monkeypatch.setattr(tuning, "FEWEST_LITERALS_FOR_A_LOOK", 0)
    monkeypatch.setattr(tuning, "FEWEST_GATES", 1)
    monkeypatch.setattr(tuning, "MOST_CONSTRAINTS_IN_A_CIRCUIT", 0.3)


@pytest.fixture(params=KINDS, ids="+".join)
def cases(request):
    made = (Case(seed, request.param) for seed in SEEDS)
    return ((case, allsat2.read(io.StringIO(case.text))) for case in made)


@pytest.mark.parametrize("backend", ["auto", "obdd", "gauss", "components"])
def test_counts(cases, backend):
    for case, formula in cases:
        assert allsat2.count(formula, backend=backend, **case.question) == len(case.models)


@pytest.mark.parametrize("backend", ["auto", "obdd", "components"])
def test_weighted_counts(cases, backend):
    for case, formula in cases:
        weights = case.weights()
        found = allsat2.count(formula, backend=backend, weights=weights, **case.question)
        assert found == case.total(weights)


@pytest.mark.parametrize("backend", ["auto", "obdd", "gauss", "blocking"])
def test_rows(cases, backend):
    for case, formula in cases:
        rows = allsat2.solve(formula, backend=backend, **case.question)
        assert members(row.pattern for row in rows) == case.models


def test_rows_where_the_search_is_stuck(cases, monkeypatch):
    monkeypatch.setattr(tuning, "STEPS_OF_A_PROBE", 1)
    monkeypatch.setattr(tuning, "PROBE_STEPS_FOR_A_LITERAL", 0)
    monkeypatch.setattr(tuning, "COMPARING_STEPS_FOR_A_ROW", 0)
    listers = set()
    for case, formula in cases:
        rows = allsat2.solve(formula, **case.question)
        listers.add(rows.header.backend)
        assert members(row.pattern for row in rows) == case.models
    assert listers & {"obdd", "gauss"}


@pytest.mark.parametrize("backend", ["auto", "obdd", "gauss", "gates"])
def test_a_sample_of_all_models(cases, backend):
    for case, formula in cases:
        every = {"n": len(case.models), "distinct": True, "seed": 1}
        drawn = allsat2.sample(formula, backend=backend, **every, **case.question)
        assert sorted(map(as_bits, drawn)) == case.models


@pytest.mark.parametrize("backend", ["obdd", "gauss", "gates"])
def test_samples_are_uniform(backend):
    case = next(case for case in map(Case, range(99)) if 10 < len(case.models) < 40)
    formula = allsat2.read(io.StringIO(case.text))
    drawn = allsat2.sample(formula, 4000, backend=backend, seed=2, **case.question)
    assert looks_uniform(map(as_bits, drawn), case.models)


@pytest.mark.parametrize("backend", ["auto", "obdd", "extremes"])
def test_extreme_models_of_some_sizes(cases, backend):
    for case, formula in cases:
        selection = random_selection(case.rng, len(case.columns))
        selection["only"] = case.rng.choice(["minimal", "maximal"])
        asked, expected = selection | case.question, selected(case.models, **selection)
        assert allsat2.count(formula, backend=backend, **asked) == len(expected)
        rows = allsat2.solve(formula, backend=backend, **asked)
        assert members(row.pattern for row in rows) == expected
        weights = case.weights()
        total = allsat2.count(formula, backend=backend, weights=weights, **asked)
        assert total == case.total(weights, **selection)


def test_sizes(cases):
    for case, formula in cases:
        size = case.rng.randint(0, 5)
        assert allsat2.count(formula, size=size, **case.question) == len(
            selected(case.models, size=size)
        )


def test_all_else_follows_from_the_diagram(cases):
    for case, formula in cases:
        space = allsat2.compile(formula, backend="obdd", **case.question)
        space = pickle.loads(pickle.dumps(space))
        models = list(space)
        assert sorted(map(as_bits, models)) == case.models
        assert [space.index(model) for model in models[:20]] == list(range(len(models)))[:20]
        if case.models:
            (lightest,) = space.best()
            assert as_bits(lightest).count("1") == min(model.count("1") for model in case.models)
            literal = literals_of(case.models[0], case.columns)[:1]
            having = [model for model in case.models if model[:1] == case.models[0][:1]]
            assert space.given(literal).count == len(having)
