"""What is particular to the backend `blocking`."""

import sys

import pysat.solvers
import pytest
from pysat.solvers import SolverNames

import _allsat2_tuning as _tuning
import allsat2
import formulas
from formulas import random_3cnf
from harness import patterns
from oracles import assert_model_set, members

pytestmark = pytest.mark.kernel

UNFIT = {"kissat404", "lingeling", "cryptosat"}
if not getattr(pysat.solvers, "ergo_present", False):  # Its Windows build has none.
    UNFIT.add("ergo")
FIT = sorted(name for name in vars(SolverNames) if not name.startswith("_") and name not in UNFIT)


def solve(clauses, project=None, **options):
    return patterns(allsat2.solve(clauses, project, backend="blocking", options=options))


@pytest.mark.parametrize("switch", ["on", "off"])
@pytest.mark.parametrize("solver", FIT)
def test_every_solver(solver, switch):
    clauses = random_3cnf(1, 18, 50)
    assert_model_set(solve(clauses, solver=solver, handoff=switch), clauses)
    assert solve([], solver=solver, handoff=switch) == [""]
    assert solve([[]], solver=solver, handoff=switch) == []
    assert solve(formulas.pigeonhole(7), solver=solver, handoff=switch) == []


@pytest.mark.parametrize("solver", ["kissat", "lingeling", "cms"])
def test_an_unfit_solver_is_refused_with_the_reason(solver):
    with pytest.raises(allsat2.UnsupportedError, match=f"{solver} cannot be used: it cannot"):
        solve([[1, 2, 3]], solver=solver)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"solver": "nosuch"}, "choose from .*minisat22"), ({"handoff": "maybe"}, "on or off")],
)
def test_bad_options_fail_before_the_first_row(options, message):
    with pytest.raises(allsat2.InputError, match=message):
        allsat2.solve([[1, 2, 3]], options=options)


def test_without_the_kernel_it_warns_and_still_answers(monkeypatch):
    monkeypatch.setitem(sys.modules, "allsat2_plugins.blocking.search", None)
    with pytest.warns(allsat2.AllSatWarning, match="cannot hand off"):
        assert len(members(solve([[1, 2, 3]]))) == 7


def test_calls_in_the_thread_give_the_right_rows(monkeypatch):
    monkeypatch.setattr(_tuning, "QUICK_CONFLICTS", 1)
    clauses = random_3cnf(3, 40, 150)
    assert_model_set(solve(clauses), clauses)


def test_hidden_clauses_that_bind_nothing_cost_no_rows():
    hidden = [[x + 20 if x > 0 else x - 20 for x in clause] for clause in random_3cnf(4, 20, 60)]
    assert solve(hidden, range(1, 21)) == ["2" * 20]


def test_one_long_clause_takes_a_row_for_each_literal():
    rows = solve([list(range(1, 301))])
    assert len(rows) == 300
    assert sum(1 << row.count("2") for row in rows) == 2**300 - 1
