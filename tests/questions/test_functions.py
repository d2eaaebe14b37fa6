"""Python has what the commands have: marginals, backbones, time-outs, and the order of assuming."""

import inspect
import io
import typing
from fractions import Fraction

import pytest

import allsat2
import formulas
import routes
from allsat2 import AllSatWarning, TimeLimitError, TooFewModelsError
from allsat2._support.stopping import Deadline
from harness import run, text_of
from oracles import literals_of

pytestmark = pytest.mark.kernel


def test_marginals_and_backbones_against_brute_force(route):
    for case in routes.random_cases(f"functions {route}", 40):
        if not case.models:
            for function in (allsat2.marginals, allsat2.backbone):
                with pytest.raises(TooFewModelsError):
                    case.ask(route, function)
            continue
        models = [literals_of(model, case.columns) for model in case.models]
        shared = [literal for literal in models[0] if all(literal in model for model in models)]
        assert case.ask(route, allsat2.backbone) == shared
        weights = {-v: 3 for v in case.columns[:1]} if case.rng.random() < 0.5 else None
        each = [3 if weights and model[0] < 0 else 1 for model in models]
        assert case.ask(route, allsat2.marginals, weights=weights) == {
            v: Fraction(
                sum(x for x, model in zip(each, models, strict=True) if v in model), sum(each)
            )
            for v in case.columns
        }


def test_signatures_name_their_arguments():
    for function in filter(inspect.isfunction, map(allsat2.__getattr__, allsat2.__all__)):
        parameters = inspect.signature(function).parameters.values()
        assert all(parameter.kind != parameter.VAR_KEYWORD for parameter in parameters), function
    assert typing.get_type_hints(allsat2.count)["return"] == int | Fraction


LONG = {
    "sample": lambda space: space.sample(100, timeout=0),
    "weighted sample": lambda space: space.sample(weights={1: 2}, timeout=0),
    "size_counts": lambda space: space.size_counts(timeout=0),
    "best": lambda space: space.best(size=40, timeout=0),
    "minimal best": lambda space: space.best(only="maximal", timeout=0),
    "true_counts": lambda space: space.true_counts(timeout=0),
    "marginals": lambda space: space.marginals(timeout=0),
    "backbone": lambda space: space.backbone(timeout=0),
    "given": lambda space: space.given([1, -700], timeout=0),
}


@pytest.fixture(scope="module")
def large_space():
    return allsat2.compile(formulas.path(60_000))


@pytest.mark.parametrize("query", LONG)
def test_a_long_query_takes_a_time_out(query, large_space):
    with pytest.raises(TimeLimitError):
        LONG[query](large_space)


@pytest.mark.parametrize("route", ["space", "rows"])
@pytest.mark.parametrize("size", [None, range(2, 5)])
def test_a_time_out_ends_with_its_query(route, size, monkeypatch):
    source, how = routes.ROUTES[route]([[1, 2], [3, 4]], {})
    space = allsat2.compile(source, size=size, **how).given([-1], timeout=100)
    monkeypatch.setattr(Deadline, "passed", lambda self, grace=0: self.seconds is not None)
    with pytest.raises(TimeLimitError):
        space.marginals(timeout=100)
    assert space.true_counts() == {1: 0, 2: 3, 3: 2, 4: 2}


@pytest.mark.parametrize(("only", "sign"), [("minimal", 1), ("maximal", -1)])
def test_assuming_after_a_selection_warns_where_the_order_matters(only, sign):
    clauses, both = [[sign, 2 * sign]], [sign, 2 * sign]
    assert list(allsat2.compile(clauses, assumptions=both, only=only)) == [both]
    space = allsat2.compile(clauses, only=only)
    assert repr(space) == f"<Space: 2 {only} models of 2 variables>"
    for afterwards in (
        lambda: space.given(both).count,
        lambda: allsat2.count(space, assumptions=both),
        lambda: allsat2.count(io.BytesIO(text_of(clauses, only=only)), assumptions=both),
    ):
        with pytest.warns(AllSatWarning, match=f"assumes afterwards, and keeps those {only}"):
            assert afterwards() == 0
    assert list(space.given([-sign])) == list(allsat2.compile(clauses, None, [-sign], only=only))


def test_the_command_warns_of_that_too(tmp_path):
    run("compile", "-e", "a | b", "--minimal", "-o", tmp_path / "space")
    done = run("count", tmp_path / "space", "--assume=a,b")
    assert (done.stdout, "assumes afterwards" in done.stderr) == ("0\n", True)
