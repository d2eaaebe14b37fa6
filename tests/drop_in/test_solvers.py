"""What our solvers give, and what they add to PySAT's."""

import itertools

import pysat.solvers
import pytest
from pysat.formula import CNF, CNFPlus

import allsat2.solvers
import formulas
from allsat2 import InputError, TooFewModelsError, UnsupportedError
from allsat2.allies import Counter, Sampler
from allsat2.solvers import Solver
from harness import require
from oracles import as_bits, brute_force, looks_uniform

pytestmark = pytest.mark.usefixtures("eager")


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
        assert pysat.solvers.Minisat22.nof_clauses(solver.solver) <= 61
        assert not any(solver.solve(model) for model in models[::100])
        assert solver.nof_clauses() < 2000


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
    with pytest.raises(InputError, match="deleted"):
        solver.count()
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
    require("pycryptosat")
    with Solver(name="cms", bootstrap_with=[[1, 2]]) as solver:
        solver.add_xor_clause([1, 2, 3], value=False)
        assert sorted(solver.enum_rows().models()) == [[-1, 2, 3], [1, -2, 3], [1, 2, -3]]
        assert sorted(solver.enum_models()) == [[-1, 2, 3], [1, -2, 3], [1, 2, -3]]


@pytest.mark.skipif(not hasattr(pysat.solvers, "Cadical195"), reason="PySAT is too old")
@pytest.mark.parametrize("route", ["class", "name"])
def test_what_clauses_cannot_express_is_refused_by_count(route):
    make = allsat2.solvers.Cadical195 if route == "class" else lambda **k: Solver("cd19", **k)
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
        assert counter.count() == 4 == counter.cellc * 2**counter.hashc
    with Sampler([[1, 2], [3, 4]]) as sampler:
        first, second = (sampler.sample(900, sample_over=[2, 1]) for _ in range(2))
        assert first != second == sampler.samples
        assert sampler.cellc * 2**sampler.hashc == 3
        assert looks_uniform(map(tuple, first + second), [(2, 1), (2, -1), (-2, 1)])
        sampler.add_clause([])
        with pytest.raises(TooFewModelsError):
            sampler.sample(1)
