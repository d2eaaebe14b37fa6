"""A tool for each way of being wrong, and the fault by which the judge catches it."""

import itertools
import random
import shlex
import sys

import pytest

import allsat2
import formulas
from allsat2 import Formula
from allsat2.plugin import Diagram, RowDiagram
from allsat2_conformance._check import runner
from allsat2_conformance._check.judge import judge
from allsat2_conformance._check.subjects import Subject, backend_subjects

SMALL = Formula(formulas.path(6))  # 21 models
MIDDLING = Formula(formulas.path(9))  # 89
LARGE = Formula(formulas.path(13))  # 610
HUGE = Formula([[1, 2]], 40)
NO_MODELS = Formula([[1], [-1]], 20)
PROJECTED = Formula([[1, 2], [1, -2]], 20, projection=[1])
ROWS = Subject("aii", "rows")


class InThisProcess(runner.Runner):
    """It sees the backends that a test has added."""

    def answer(self, subject, formula, request):
        if subject.is_external:
            return super().answer(subject, formula, request)
        return runner._run_backend(subject, formula, request, 3000)


def verdict(formula, subject, *others):
    result, *_ = judge(formula, [subject, *others], InThisProcess(20))
    return result.verdict, *sorted(fault.kind for fault in result.faults)


@pytest.fixture
def printing(tmp_path):
    def tool(task, lines, arguments=" {n}"):
        path = tmp_path / "printed"
        texts = (x if isinstance(x, str) else " ".join(map(str, [*x, 0])) for x in lines)
        path.write_text("".join(f"{text}\n" for text in texts))
        program = f"print(open({str(path)!r}).read())"
        return Subject(shlex.join([sys.executable, "-Sc", program]) + arguments, task, True)

    return tool


def fair(formula, n=3000, **how):
    return allsat2.sample(formula, n, seed=1, **how)


def with_one_variable_tied(formula):
    return [[*m[:-1], formula.num_vars * (1 if m[-2] > 0 else -1)] for m in fair(formula)]


def without_one_model(formula):
    return [model for model in fair(formula, 4000) if max(model) > 0][:3000]


def from_a_pool(formula, size):
    return random.Random(0).choices(fair(formula, size, distinct=True), k=3000)


SAMPLERS = {
    "one model, once": (SMALL, lambda f: fair(f, 1), "count"),
    "too few": (SMALL, lambda f: fair(f, 2999), "count"),
    "too many": (SMALL, lambda f: fair(f, 3001), "count"),
    "none": (HUGE, lambda f: [], "missing"),
    "a model of nothing": (NO_MODELS, lambda f: [range(1, 21)] * 3000, "non-model"),
    "one non-model": (HUGE, lambda f: [*fair(f, 2999), range(-40, 0)], "non-model"),
    "a hidden conflict": (PROJECTED, lambda f: [[-1]], "non-model"),
    "cubes": (SMALL, lambda f: [m[:-1] for m in fair(f)], "format"),
    "always one model": (SMALL, lambda f: fair(f, 1) * 3000, "bias"),
    "always one of many": (HUGE, lambda f: fair(f, 1) * 3000, "bias"),
    "each in turn": (SMALL, lambda f: (list(allsat2.enum_models(f)) * 200)[:3000], "bias"),
    "each of many in turn": (LARGE, lambda f: (list(allsat2.enum_models(f)) * 5)[:3000], "bias"),
    "the first ones": (HUGE, lambda f: itertools.islice(allsat2.enum_models(f), 3000), "bias"),
    "never one model": (MIDDLING, without_one_model, "bias"),
    "a favourite": (LARGE, lambda f: fair(f, 2950) + fair(f, 1) * 50, "bias"),
    "a short period": (HUGE, lambda f: from_a_pool(f, 20_000), "bias"),
    "tied variables": (HUGE, with_one_variable_tied, "bias"),
}  # fmt: skip


@pytest.mark.parametrize("name", SAMPLERS)
def test_samplers(name, printing):
    formula, draw, kind = SAMPLERS[name]
    assert verdict(formula, printing("sample", draw(formula)), ROWS) == ("wrong", kind)


def test_a_sampler_of_a_few_models_is_caught_with_nothing_to_compare(printing):
    assert verdict(HUGE, printing("sample", from_a_pool(HUGE, 50))) == ("wrong", "bias")
    assert verdict(HUGE, printing("sample", fair(HUGE))) == ("unconfirmed",)


def test_a_sampler_that_cannot_be_told_a_size(printing):
    assert verdict(SMALL, printing("sample", fair(SMALL, 1), "")) == ("wrong", "count")
    assert verdict(SMALL, printing("sample", fair(SMALL, 500), "")) == ("plausible",)


@pytest.mark.parametrize("size", [1, 2, 3, 6, 9, 11, 13, 16, 20, 24])
def test_fair_samplers_pass_in_any_order(size, printing):
    formula = Formula(formulas.path(size), size)
    samples = [allsat2.sample(formula, 3000, seed) for seed in range(3)]
    if size > 16:
        samples.append(fair(formula, distinct=True))
    for sample in samples:
        assert verdict(formula, printing("sample", sorted(sample)), ROWS) == ("plausible",)


MODELS = list(allsat2.enum_models(SMALL))


@pytest.mark.parametrize(
    ("lines", "kinds"),
    [
        (["s SOLUTIONS 21"], "count missing"),
        ([], "missing"),
        (MODELS[1:], "missing"),
        ([*MODELS[1:], "s SOLUTIONS 21"], "count missing"),
        ([*MODELS, "s SOLUTIONS 22"], "count"),
        ([*MODELS, MODELS[0]], "overlap"),
        ([*MODELS, range(1, 7)], "non-model"),
        ([*MODELS, "s UNKNOWN"], "incomplete"),
        ([[*model, 7] for model in MODELS], "format"),
    ],
)
def test_listers(lines, kinds, printing):
    assert verdict(SMALL, printing("rows", lines)) == ("wrong", *kinds.split())


def test_listers_without_end(add_backend, monkeypatch):
    monkeypatch.setattr(runner, "_MOST_OUTPUT_BYTES", 1 << 21)
    monkeypatch.setattr(runner, "_BYTES_OF_A_START", 1 << 10)
    monkeypatch.setattr(runner, "_MOST_ROWS", 100)
    program = shlex.join([sys.executable, "-Sc", "while True: print('1 2 0')"])
    assert verdict(HUGE, Subject(program, "rows", True)) == ("wrong", "overlap")
    add_backend("endless", lambda problem: itertools.repeat("0" * 6))
    assert verdict(SMALL, Subject("endless", "rows")) == ("wrong", "overlap")
    assert verdict(Formula(formulas.path(30)), ROWS) == ("skipped",)


@pytest.mark.parametrize(
    ("formula", "lines", "kind"),
    [
        (SMALL, ["22"], "count"),
        (SMALL, ["21", "22"], "format"),
        (SMALL, ["s SATISFIABLE"], "format"),
        (SMALL, ["s UNKNOWN", "s mc 21"], "incomplete"),
        (HUGE, [str(2**40 + 1)], "count"),
        (HUGE, ["0"], "count"),
        (NO_MODELS, ["1"], "count"),
    ],
)
def test_counters(formula, lines, kind, printing):
    assert verdict(formula, printing("count", lines)) == ("wrong", kind)


@pytest.mark.parametrize("count", [5, 7, -1, 3.0, True, None])
def test_an_impossible_count_is_never_passed_on(count, add_backend):
    engine = type("Engine", (), {"count": staticmethod(lambda problem: count)})
    add_backend("wrong", capabilities={"count", "cnf"}, load=engine)
    with pytest.raises(allsat2.BackendError, match="impossible count for 2 variables"):
        allsat2.count([[1, 2]], backend="wrong")
    assert verdict(Formula([[1, 2]]), Subject("wrong", "count")) == ("wrong", "count")


def test_rows_and_diagrams_with_too_many_models_are_refused(add_backend):
    add_backend("wrong", lambda problem: ["22", "11"])
    for function in (allsat2.count, allsat2.compile):
        with pytest.raises(allsat2.BackendError, match="impossible count"):
            function([[1, 2]], backend="wrong")


DIAGRAMS = {
    "count": lambda self: RowDiagram.count(self) - 1,
    "models_at": lambda self, ranks: RowDiagram.models_at(self, [rank // 2 for rank in ranks]),
    "rank_of": lambda self, pattern: RowDiagram.rank_of(self, pattern) or 0,
    "true_counts": lambda self: sorted(RowDiagram.true_counts(self)),
    "given": lambda self, pattern: self,
    "log_shares": lambda self: [(0, -float("inf"))] * len(Diagram.log_shares(self)),
}


@pytest.mark.parametrize("method", [*DIAGRAMS, None])
def test_diagrams(method, add_backend):
    kind = type("Wrong", (RowDiagram,), {method: DIAGRAMS[method]} if method else {})

    def compile(problem):
        return kind(allsat2.solve(problem.formula).blocks(), None)

    engine = type("Engine", (), {"compile": staticmethod(compile)})
    add_backend("wrong", capabilities={"compile", "cnf"}, load=engine)
    _, sampling = backend_subjects("wrong", {})
    assert verdict(SMALL, sampling)[0] == ("wrong" if method else "plausible")
