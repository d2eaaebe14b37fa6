"""When loops are taken over and given back. It is all counted, so nothing here is timed."""

import itertools

import pysat.solvers
import pytest
from pysat.card import CardEnc

import _allsat2_tuning as _tuning
import formulas
from allsat2.solvers import Solver, _pace
from oracles import fibonacci

pytestmark = pytest.mark.kernel


def first(solver_class, clauses, how_many):
    with solver_class(bootstrap_with=clauses) as solver:
        return list(itertools.islice(solver.enum_models(), how_many))


def test_the_first_models_are_pysats_own(stretches):
    for clauses in (formulas.queens(30), formulas.random_3cnf(3, 150, 600), formulas.path(40)):
        assert first(Solver, clauses, 40) == first(pysat.solvers.Solver, clauses, 40)
    assert not stretches


def test_a_long_loop_is_taken_over_early_and_at_the_same_model_each_time(stretches):
    once, again = (first(Solver, formulas.latin_squares(5), 20_000) for _ in range(2))
    assert once == again
    assert len(set(map(tuple, once))) == 20_000
    assert stretches[-1].passed > 19_000


def test_a_loop_by_hand_is_taken_over(stretches):
    models = set()
    with Solver(bootstrap_with=formulas.path(20)) as solver:
        while solver.solve():
            model = solver.get_model()
            models.add(tuple(model))
            solver.add_clause([-literal for literal in model])
        assert pysat.solvers.Minisat22.nof_clauses(solver.solver) < 1000
    assert (len(models), len(stretches)) == (fibonacci(22), 1)


def test_a_loop_that_blocks_something_else_is_left_alone(stretches):
    seen = set()
    with Solver(bootstrap_with=formulas.path(24)) as solver:
        while solver.solve():
            seen.add(part := tuple(solver.get_model()[:14]))
            solver.add_clause([-literal for literal in part])
    assert (len(seen), stretches) == (fibonacci(16), [])


def test_a_search_that_is_too_slow_gives_the_loop_back_ever_more_seldom(stretches, monkeypatch):
    monkeypatch.setattr(_tuning, "OURS_FOR_A_STEP", 10_000)
    models = first(Solver, formulas.queens(11), 3000)
    assert len(set(map(tuple, models))) == len(models) == 2680
    assert 1 < len(stretches) < 8
    assert not any(stretch.is_exhausted for stretch in stretches)


def test_a_body_that_keeps_using_the_solver_is_seldom_disturbed(stretches):
    with Solver(bootstrap_with=formulas.path(18)) as solver:
        assert all(solver.get_model() == model for model in solver.enum_models())
    assert len(stretches) < 6


def test_the_imports_are_paid_for_first(stretches, monkeypatch):
    monkeypatch.setattr(_pace._Imports, "unpaid", _tuning.OURS_FOR_IMPORTS)
    first(Solver, formulas.path(30), 1000)
    assert not stretches
    first(Solver, formulas.path(30), 10_000)
    assert stretches


def test_what_was_given_before_a_retry_does_not_join_the_formula(stretches):
    clauses = CardEnc.atmost(list(range(1, 25)), 5).clauses
    with Solver(bootstrap_with=clauses) as solver:
        models = list(solver.enum_models(projection=range(1, 25)))
    assert len(set(map(tuple, models))) == len(models) == 55_455
    assert stretches[0].is_given_back
    assert stretches[-1].is_exhausted
    assert {len(stretch._formula) for stretch in stretches} == {len(clauses)}
