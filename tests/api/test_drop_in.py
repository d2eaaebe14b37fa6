"""`allsat2.solvers` beside `pysat.solvers`, driven by the same calls."""

import inspect
import itertools
import random

import pysat.solvers
import pytest
from pysat.formula import CNF, CNFPlus

import allsat2.solvers
import formulas
from allsat2 import TooFewModelsError, UnsupportedError
from allsat2.allies import Counter, Sampler
from allsat2.solvers import Solver, _tracking
from oracles import as_bits, brute_force, looks_uniform


@pytest.fixture(autouse=True)
def fast_path_on_small_formulas(monkeypatch):
    monkeypatch.setattr(_tracking, "_MOST_VARIABLES_FOR_PYSAT", 0)
    monkeypatch.setattr(_tracking, "_FIRST_PATIENCE", 2)


class Twins:
    """Ours and PySAT's. Models come in different orders, so PySAT's is told which ours gave."""

    def __init__(self, rng, make_ours, name):
        self.rng = rng
        self.widths = rng.choice([[2], [1, 2, 2, 2, 3, 3]])
        self.clauses = [[1, -1], *(self.clause() for _ in range(rng.randint(0, 6)))]
        self.ours = make_ours(bootstrap_with=iter(self.clauses))
        self.theirs = pysat.solvers.Solver(name=name, bootstrap_with=self.clauses)

    def literals(self, size):
        return [formulas.signed(self.rng, self.rng.randint(1, 7)) for _ in range(size)]

    def clause(self):
        return self.literals(self.rng.choice(self.widths))

    def question(self):
        assumptions = self.literals(self.rng.choice([0, 0, 1, 2]))
        self.both(
            "add_clause", [x for literal in assumptions for x in (literal, -literal)] or [1, -1]
        )
        seen = range(1, max(abs(x) for clause in self.clauses for x in clause) + 1)
        return assumptions, self.rng.sample(
            seen, self.rng.choice([0, self.rng.randint(0, len(seen))])
        )

    def both(self, method, argument):
        self.clauses += {"add_clause": [argument], "append_formula": argument}[method]
        for solver in (self.ours, self.theirs):
            getattr(solver, method)(argument)

    def remaining(self, assumptions, projection):
        with pysat.solvers.Solver(bootstrap_with=self.clauses) as copy:
            return sorted(copy.enum_models(assumptions, projection))

    def step(self):
        match self.rng.randrange(5):
            case 0:
                self.both("add_clause", self.clause())
            case 1:
                self.both("append_formula", [self.clause(), self.clause()])
            case 2:
                assumptions, _ = self.question()
                assert self.ours.solve(assumptions) == self.theirs.solve(assumptions)
            case _:
                question = self.question()
                expected = self.remaining(*question)
                assert self.ours.count(*question) == len(expected)
                assert sorted(self.ours.enum_rows(*question).models()) == expected

    def enumerate(self):
        assumptions, projection = self.question()
        stop_after = self.rng.choice([1, 3, 10, 1000])
        meddling = self.rng.choice([0, 0, 0.1, 0.5])
        for number, model in enumerate(self.ours.enum_models(assumptions, projection), 1):
            assert model in self.remaining(assumptions, projection)
            blocking = [-literal for literal in model]
            self.theirs.add_clause(blocking)
            self.clauses.append(blocking)
            model.clear()
            if self.rng.random() < meddling:
                self.step()
            if number == stop_after:
                return
        assert not self.theirs.solve(assumptions)
        assert self.ours.get_status() is False


@pytest.mark.parametrize(
    ("name", "make_ours"),
    [
        ("m22", Solver),
        ("g4", lambda **arguments: Solver(name="g4", **arguments)),
        ("g3", allsat2.solvers.Glucose3),
        ("cd19", allsat2.solvers.Cadical195),
    ],
    ids=["Solver", "Solver g4", "Glucose3", "Cadical195"],
)
def test_the_same_calls_give_the_same_answers(name, make_ours):
    rng = random.Random(name)
    for _ in range(30):
        twins = Twins(rng, make_ours, name)
        with twins.ours, twins.theirs:
            for _ in range(5):
                rng.choice([twins.step, twins.enumerate])()
            assert sorted(twins.ours.enum_models()) == sorted(twins.theirs.enum_models())


CLASSES = [
    name for name in allsat2.solvers.__all__ if hasattr(getattr(pysat.solvers, name), "solve")
]


@pytest.mark.parametrize("name", CLASSES)
def test_every_class_has_pysats_methods_and_works(name):
    ours, theirs = getattr(allsat2.solvers, name), getattr(pysat.solvers, name)
    assert issubclass(ours, theirs)
    for method, function in inspect.getmembers(theirs, inspect.isfunction):
        arguments = dict.fromkeys(inspect.signature(function).parameters)
        assert inspect.signature(getattr(ours, method)).bind(**arguments)
    clauses = [[1, 2, 3], [-1, 5]]
    with ours(bootstrap_with=CNF(from_clauses=clauses)) as solver:
        assert solver.count() == 20
        if name == "Kissat404":
            with pytest.raises(NotImplementedError):
                list(solver.enum_models())
        else:
            assert sorted(map(as_bits, solver.enum_models())) == brute_force(clauses, 5)
            assert not solver.solve()


def test_all_of_pysats_classes_are_there():
    theirs = [name for name, value in vars(pysat.solvers).items() if hasattr(value, "add_atmost")]
    assert set(theirs) <= set(CLASSES)


@pytest.mark.parametrize(
    ("clauses", "assumptions"),
    [([], []), ([[]], []), ([[1, 4]], []), ([[1], [3, -3]], []), ([[1, 2]], [-4]), ([[1]], [-1])],
)
def test_which_variables_count(clauses, assumptions):
    with (
        Solver(bootstrap_with=clauses) as ours,
        pysat.solvers.Solver(bootstrap_with=clauses) as theirs,
    ):
        expected = sorted(theirs.enum_models(assumptions))
        assert ours.count(assumptions) == len(expected)
        assert sorted(ours.enum_models(assumptions)) == expected
        assert ours.get_core() == theirs.get_core()


@pytest.mark.parametrize("projection", [[0], [-1], [1, 1], [3]])
def test_a_bad_projection_raises_when_iterated(projection):
    models = Solver(bootstrap_with=[[1, 2]]).enum_models(projection=projection)
    with pytest.raises(ValueError, match="Projection"):
        next(models)


def test_nothing_is_blocked_until_the_solver_is_used_again():
    with Solver(bootstrap_with=formulas.path(60)) as solver:
        models = list(itertools.islice(solver.enum_models(), 5000))
        assert pysat.solvers.Minisat22.nof_clauses(solver.solver) == 59
        assert not any(solver.solve(model) for model in models[::100])
        assert solver.nof_clauses() < 2000


def test_many_short_loops_do_not_read_the_clauses_each_time(monkeypatch):
    plans = []
    plan = _tracking.Tracking._plan_loop
    monkeypatch.setattr(_tracking.Tracking, "_plan_loop", lambda *a: plans.append(1) or plan(*a))
    with Solver(bootstrap_with=formulas.path(400)) as solver:
        assert len({tuple(next(solver.enum_models())) for _ in range(50)}) == 50
    assert len(plans) == 1


def test_get_model_inside_the_loop_extends_the_projected_model():
    with Solver(bootstrap_with=formulas.path(12)) as solver:
        for model in itertools.islice(solver.enum_models(projection=range(1, 9)), 5):
            assert solver.get_model()[:8] == model


def test_a_temporary_solver_gives_its_models_and_a_deleted_one_stops():
    assert len(list(Solver(bootstrap_with=[[1, 2]]).enum_models())) == 3
    with Solver(bootstrap_with=[[1, 2]]) as solver:
        models = solver.enum_models()
        next(models)
    assert list(models) == []
    solver.new("g3", [[1]])
    assert list(solver.enum_models()) == [[1]]


@pytest.mark.parametrize("route", ["bootstrap", "append", "add_atmost"])
@pytest.mark.parametrize("make", [lambda **k: Solver(name="mc", **k), allsat2.solvers.Gluecard4])
def test_native_cardinality_is_never_dropped(route, make):
    plus = CNFPlus()
    plus.append([1, 2])
    plus.append([[1, 2, -3, 4], 2], is_atmost=True)
    with make(
        bootstrap_with={"bootstrap": plus, "append": None}.get(route, plus.clauses)
    ) as solver:
        if route == "append":
            solver.append_formula(plus)
        if route == "add_atmost":
            solver.add_atmost([1, 2, -3, 4], k=2)
        assert solver.count() == len(list(solver.enum_models())) == 7


def test_native_xor_is_never_dropped():
    with Solver(name="cms", bootstrap_with=[[1, 2]]) as solver:
        solver.add_xor_clause([1, 2, 3], value=False)
        assert sorted(solver.enum_rows().models()) == [[-1, 2, 3], [1, -2, 3], [1, 2, -3]]
        assert sorted(solver.enum_models()) == [[-1, 2, 3], [1, -2, 3], [1, 2, -3]]


KNOWN_FAULT = pytest.mark.xfail(
    strict=True, raises=NotImplementedError, reason="Solver guards it by the exact class"
)


@pytest.mark.parametrize(
    "make",
    [allsat2.solvers.Cadical195, pytest.param(lambda **k: Solver("cd19", **k), marks=KNOWN_FAULT)],
)
def test_what_clauses_cannot_express_is_refused_by_count(make):
    with make(bootstrap_with=[[1, 2]]) as solver:
        solver.activate_atmost()
        solver.add_atmost([1, 2], 2, weights={1: 2, 2: 1})
        with pytest.raises(UnsupportedError, match="only enum_models"):
            solver.count()
        assert sorted(solver.enum_models()) == [[-1, 2], [1, -2]]


def test_sample_leaves_out_what_was_yielded():
    with Solver(bootstrap_with=formulas.path(5)) as solver:
        yielded = {as_bits(model) for model in itertools.islice(solver.enum_models(), 4)}
        rest = sorted(set(brute_force(formulas.path(5), 5)) - yielded)
        assert looks_uniform(map(as_bits, solver.sample(2000, seed=1)), rest)
        assert sorted(map(as_bits, solver.enum_models())) == rest


def test_counter_and_sampler_can_be_called_again():
    with Counter(CNF(from_clauses=[[1, 2]]), seed=3, epsilon=0.1) as counter:
        assert (counter.count(), counter.count([1]), counter.count()) == (3, 2, 3)
        counter.add_clause([-1, 3])
        assert counter.count() == 4
    with Sampler([[1, 2], [3, 4]]) as sampler:
        first, second = (sampler.sample(900, sample_over=[2, 1]) for _ in range(2))
        assert first != second
        assert looks_uniform(map(tuple, first + second), [(2, 1), (2, -1), (-2, 1)])
        sampler.add_clause([])
        with pytest.raises(TooFewModelsError):
            sampler.sample(1)
