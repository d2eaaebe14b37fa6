"""Sizes, extremes, weights and best models go to whoever declares them and bids highest."""

import itertools
import json
import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import allsat2
import formulas
import routes
from allsat2 import AllSatWarning, UnsupportedError
from allsat2._engine.population import OfFormula
from allsat2.cli.toolkit import ask
from allsat2.plugin import Problem, bids, choose_backend, race
from allsat2_plugins._counters import children
from harness import EXAMPLES, needs, run
from oracles import as_bits, brute_force, literals_of, selected

FIELDS = {"size": "size", "extremes": "only", "weights": "weights", "best": "costs"}
EXAMPLE = (EXAMPLES / "plugin" / "allsat2_truth_table.py").read_text()


class Naive:
    """It obeys every field that it is shown, and keeps the problems."""

    def __init__(self):
        self.problems = []

    def rows(self, problem):
        self.problems.append(problem)
        formula = problem.formula
        models = brute_force(list(formula), formula.num_vars, formula.projection)
        return selected(models, problem.only, problem.size)

    def count(self, problem):
        return sum(weight_of(m, problem.weights, problem.variables) for m in self.rows(problem))

    def best(self, problem, n):
        return sorted(
            self.rows(problem), key=lambda m: cost_of(m, problem.costs, problem.variables)
        )[:n]


def weight_of(model, weights, columns):
    return math.prod((weights or {}).get(x, 1) for x in literals_of(model, columns))


def cost_of(model, costs, columns):
    return sum(costs.get(x, 0) for x in literals_of(model, columns))


@pytest.fixture
def naive(add_backend):
    def add(*declared, bid=1000, engine=None, **fields):
        engine = engine or Naive()
        capabilities = {"rows", "count", "cnf", "projection", *declared}
        add_backend(
            "naive", None, capabilities, load=lambda: engine, suitability=lambda _: bid, **fields
        )
        return engine

    return add


SUBSETS = [c for n in range(len(FIELDS) + 1) for c in itertools.combinations(FIELDS, n)]


@pytest.mark.filterwarnings("ignore:no counter or compiler can serve")
@pytest.mark.parametrize("backend", ["auto", "naive"])
@pytest.mark.parametrize("declared", SUBSETS, ids="+".join)
def test_a_backend_sees_just_what_it_declares(declared, backend, naive):
    engine = naive(*declared)
    for case in routes.random_cases(f"door {declared}", 25):
        how, columns = case.how | case.selection | {"backend": backend}, case.columns
        table = {-v: Fraction(case.rng.randint(-4, 9), 3) for v in columns}
        assert sorted(map(as_bits, allsat2.enum_models(case.clauses, **how))) == case.models
        assert sorted(map(as_bits, allsat2.compile(case.clauses, **how))) == case.models
        assert allsat2.count(case.clauses, **how) == len(case.models)
        total = allsat2.count(case.clauses, weights=table, **how)
        assert (type(total), total) == (
            Fraction,
            sum(weight_of(m, table, columns) for m in case.models),
        )
        dearest = allsat2.best(case.clauses, 3, costs=table, maximize=True, **how)
        costs = sorted((cost_of(model, table, columns) for model in case.models), reverse=True)
        assert [cost_of(as_bits(model), table, columns) for model in dearest] == costs[:3]
        drawn = allsat2.sample(case.clauses, len(case.models), 1, distinct=True, **how)
        assert sorted(map(as_bits, drawn)) == case.models
    seen = {
        c for c, name in FIELDS.items() for p in engine.problems if getattr(p, name) is not None
    }
    assert seen == set(declared)


QUESTIONS = {
    "size": lambda: allsat2.count([[1, 2]], size=1),
    "extremes": lambda: allsat2.count([[1, 2]], only="minimal"),
    "weights": lambda: allsat2.count([[1, 2]], weights={1: "1/2"}),
    "best": lambda: len(allsat2.best([[1, 2]], 2)),
}


@pytest.mark.parametrize("capability", QUESTIONS)
@pytest.mark.parametrize("bid", [1, 1000])
def test_it_gets_the_question_only_if_it_bids_highest(capability, bid, naive):
    engine = naive(capability, bid=bid)
    assert QUESTIONS[capability]() == 2
    assert len(engine.problems) == (bid == 1000)


@pytest.mark.parametrize("capability", ["size", "extremes"])
def test_a_high_bid_on_all_models_does_not_displace_a_specialist(capability, naive):
    engine = naive()
    assert (QUESTIONS[capability](), engine.problems) == (2, [])


def test_one_that_only_compiles_sizes_gives_their_rows_too(add_backend):
    capabilities = {"compile", "size", "cnf"}
    add_backend("compiler", None, capabilities, load=routes.ListCompiler)
    assert sorted(allsat2.enum_models([[1, 2]], backend="compiler", size=1)) == [[-1, 2], [1, -2]]


def test_one_that_only_optimises_is_asked_for_nothing_else(add_backend):
    add_backend("optimiser", None, {"best", "cnf"}, load=Naive)
    assert len(allsat2.best([[1, 2]], 10**30, backend="optimiser")) == 3
    with pytest.raises(UnsupportedError, match="it does not count"):
        allsat2.count([[1, 2]], backend="optimiser")


def test_a_sampler_gets_the_weights(add_backend):
    class Heaviest:
        def sample(self, problem, draw):
            return ["10" if problem.weights[1] > 1 else "01"] * draw.n

    capabilities = {"sample", "weights", "cnf"}
    add_backend("heaviest", None, capabilities, load=Heaviest, suitability=lambda _: 1000)
    assert allsat2.sample([[1, 2]], 50, 1, weights={1: 1.01}) == [[1, -2]] * 50
    assert allsat2.count([[1, 2]], weights={1: 2}) == 5


@pytest.mark.parametrize(
    ("capability", "method", "result", "message"),
    [
        ("weights", "count", 2.0, "a weight that is no Fraction"),
        ("best", "best", ["12"], "did not give up to 2 complete models"),
        ("best", "best", ["10", "01", "11"], "did not give up to 2 complete models"),
    ],
)
def test_a_malformed_answer_is_passed_over(capability, method, result, message, naive):
    naive(capability, engine=type("Engine", (), {method: lambda *arguments: result})())
    with pytest.warns(AllSatWarning, match=f"naive .*{message}; trying (aii|rc2)"):
        assert QUESTIONS[capability]() == 2


def test_a_released_command_gets_no_field_that_it_has_not_asked_for():
    question = ask([[1, 2]], size=1, only="maximal")
    backend, engine = choose_backend(problem := question.problem("count"))
    assert (backend.name, engine.count(problem)) == ("aii", 3)
    whole = question.problem("count", whole=True)
    assert (whole.only, whole.size) == ("maximal", range(1, 2))
    with pytest.raises(UnsupportedError, match="no backend takes all of this problem"):
        choose_backend(whole)


def test_the_example_plugin_answers_sizes_and_best_models(plugin_env):
    env = plugin_env("allsat2_truth_table", EXAMPLE)
    for question in (["count"], ["best", "-n", 2, "--costs=prices.csv", "--format=json"]):
        arguments = *question, "bicycle.cnf", "--size=3-4"
        assert (
            run(*arguments, "--backend=truth-table", env=env).stdout == run(*arguments).stdout != ""
        )
    rows = "solve", "bicycle.cnf", "--size=3-4", "--backend=truth-table"
    in_two_jobs = run(*rows, "-j2", env=env)
    assert (in_two_jobs.stdout, in_two_jobs.stderr) == (run(*rows, env=env).stdout, "")


@pytest.mark.parametrize("formula", ["a | b", "a | b | c"])
@pytest.mark.parametrize("flags", ["", "--size=1", "--minimal", "--minimal --size=1", "--by-size"])
def test_every_name_in_the_output_is_a_backend(formula, flags):
    command = "count", "-e", formula, "--format=json", *flags.split()
    found = json.loads(run(*command).stdout)
    assert (found["backend"] in allsat2.backends(), found["guarantee"]) == (True, "exact")
    assert json.loads(run(*command, "--backend", found["backend"]).stdout) == found


@pytest.mark.parametrize("backend", ["walker", "sizes+extremes+blocking"])
def test_other_names_against_brute_force(backend):
    for case in routes.random_cases(backend, 60):
        how = case.how | case.selection | {"backend": backend}
        assert sorted(map(as_bits, allsat2.enum_models(case.clauses, **how))) == case.models
        assert allsat2.count(case.clauses, **how) == len(case.models)
        assert len(allsat2.best(case.clauses, 1000, **how)) == len(case.models)


@pytest.mark.parametrize(
    ("how", "why"),
    [
        ({"backend": "sizes"}, "only the models of some sizes"),
        ({"backend": "sizes", "size": 1, "project": [1]}, "no hidden variables"),
        ({"backend": "extremes", "size": 1}, "only minimal or maximal"),
        ({"backend": "ganak", "size": 1}, "it does not compile, and takes no size"),
        ({"backend": "sizes+extremes"}, "sizes cannot .*; extremes cannot"),
    ],
)
def test_a_named_backend_says_why_it_cannot(how, why):
    with pytest.raises(UnsupportedError, match=why):
        allsat2.count([[1, 2, 3]], **how)


def test_a_walker_that_has_nothing_to_do_says_so():
    command = "count", "bicycle.cnf", "--backend=walker"
    assert "--backend has no effect: this question needs no walk" in run(*command).stderr
    assert [run(*command, flag).stderr for flag in ("--size=2", "--by-size")] == ["", ""]


def test_a_named_walker_walks_but_does_not_store(add_backend):
    class Walks:
        def walker(self, diagram, rows, projection, width, check):
            return type("Walker", (), {"totals": lambda *arguments: {0: 12345}})()

    add_backend("mine", None, {"walk"}, load=Walks)
    assert allsat2.count([[1, 2]], weights={1: 1}, backend="mine") == 12345
    assert allsat2.load(routes.saved(allsat2.compile([[1, 2]], backend="mine"))).count == 3


@needs("ganak")
def test_ganak_counts_by_weight_exactly():
    choices = [0, 1, 2, 5, 8, -1, Fraction(1, 3), Fraction(-5, 7), Fraction(3, 2**40)]
    try:
        for case in routes.random_cases("ganak", 40):
            weights = {x: case.rng.choice(choices) for v in case.columns[1:] for x in (v, -v)}
            how = case.how | {"backend": "ganak", "options": {"warm": "on"}}
            expected = sum(weight_of(model, weights, case.columns) for model in case.all_models)
            assert allsat2.count(case.clauses, weights=weights, **how) == expected
    finally:
        children._close_idle()


def test_explain_says_who_would_take_the_question_and_why():
    def lines(*flags):
        return dict(
            x.split(":", 1) for x in run("explain", "bicycle.cnf", *flags).stdout.splitlines()
        )

    assert lines("--size=2")["count"].endswith(
        "the bids are sizes 100, walker 50 on portfolio, walker 50 on components"
    )
    assert (
        lines("--minimal")["solve"]
        .strip()
        .endswith("extremes 100, walker 50 on portfolio; a short trial decides")
    )
    assert "and then walker" in lines("--weights=prices.csv")["sample"]
    assert "portfolio 50, walker 50 on" in lines("--weights=prices.csv")["count"]
    assert "rc2 60, walker 50 on" in lines()["best"]
    assert "and then walker" not in lines()["count"]
    assert "cannot" not in lines("--backend=sampler")["sample"]
    assert "takes no size" in lines("--size=2", "--backend=ganak")["count"]


class TestGuarantees:
    def test_a_delegated_count_is_no_more_certain_than_its_helper(self, naive, add_backend):
        class Delegating:
            def count(self, problem):
                return race(bids(problem.subproblem(problem.formula.flat), "naive")).value

        naive(bid=0, guarantee="probable")
        add_backend("outer", None, {"count", "cnf"}, load=Delegating)
        problem = Problem(allsat2.Formula([[1, 2]]), task="count")
        assert race(bids(problem, "outer")) == (3, "outer+naive", "probable")
        assert allsat2.count([[1, 2]], backend="outer+naive") == 3

    @needs("ganak")
    def test_minimal_models_that_ganak_has_counted(self, cnf_file):
        path = cnf_file([[-x for x in clause] for clause in formulas.path(120)])
        options = "--minimal", "--format=json", "--option=without=components,obdd,d4"
        found = json.loads(run("count", path, *options).stdout)
        padovan = [1, 1, 2]  # the minimal vertex covers of paths
        while len(padovan) <= 120:
            padovan.append(padovan[-2] + padovan[-3])
        assert found == {
            "count": str(padovan[120]),
            "backend": "extremes+ganak",
            "guarantee": "probable",
        }
        assert json.loads(run("count", path, *options, "--backend=extremes+ganak").stdout) == found

    def test_an_estimate_is_never_taken_unasked(self, naive):
        engine = naive(guarantee="estimate")
        assert (allsat2.count([[1, 2]]), engine.problems) == (3, [])

    def test_a_sum_over_workers(self, naive):
        naive(guarantee="estimate")
        with ThreadPoolExecutor(2) as pool:
            question = ask(formulas.path(6), backend="naive", executor=pool)
            assert OfFormula(question).total() == (21, "naive", "estimate")

    @pytest.mark.filterwarnings("ignore:no counter or compiler can serve")
    def test_a_space_keeps_it_when_it_is_saved(self, naive, tmp_path):
        naive(guarantee="probable")
        allsat2.compile([[1, 2]]).given([1]).save(tmp_path / "space")
        found = json.loads(run("count", tmp_path / "space", "--by-size", "--format=json").stdout)
        assert (found["count"], found["backend"], found["guarantee"]) == ("2", "naive", "probable")

    def test_a_made_up_guarantee_is_refused(self, naive):
        with pytest.raises(ValueError, match="'sure' is no guarantee"):
            naive(guarantee="sure")
