"""Seeded random programs on our solver and on PySAT's."""

import copy
import random

import pysat.solvers
import pytest

import allsat2.solvers
import formulas
from allsat2.solvers import _pace, _stretch
from oracles import as_bits, brute_force

VARIABLES = 7
CADICAL = "Cadical195" if hasattr(pysat.solvers, "Cadical195") else "Cadical153"


def negated(model):
    return [-literal for literal in model]


def with_first_true(base):
    """A subclass that changes what `solve` means."""

    class Narrowed(base):
        def solve(self, assumptions=()):
            return super().solve([*assumptions, 1])

    return Narrowed


def with_a_log(base):
    """A subclass that must see every clause."""

    class Logged(base):
        def add_clause(self, clause, no_return=True):
            self.log = [*getattr(self, "log", []), list(clause)]
            return super().add_clause(self.log[-1], no_return)

    return Logged


class Twins:
    """Models come in different orders, so PySAT's solver is told which ours gave."""

    def __init__(self, rng, make):
        self.rng = rng
        self.widths = rng.choice([[2], [1, 2, 2, 2, 3, 3], [3, 4]])
        self.clauses = [[VARIABLES, -VARIABLES], *(self.clause() for _ in range(rng.randint(0, 5)))]
        self.ours = make(allsat2.solvers)(bootstrap_with=iter(self.clauses))
        self.theirs = make(pysat.solvers)(bootstrap_with=self.clauses)
        self.implied = [1] if type(self.ours).__name__ == "Narrowed" else []

    def literals(self, size):
        return [formulas.signed(self.rng, self.rng.randint(1, VARIABLES)) for _ in range(size)]

    def clause(self):
        return self.literals(self.rng.choice(self.widths))

    def question(self):
        size = self.rng.choice([0, self.rng.randint(0, VARIABLES)])
        projection = self.rng.sample(range(1, VARIABLES + 1), size)
        return self.literals(self.rng.choice([0, 0, 1, 2])), projection

    def remaining(self, assumptions, projection=None):
        return brute_force(self.clauses, VARIABLES, projection or None, assumptions)

    def is_model(self, model, assumptions):
        true = set(model)
        satisfies = all(not true.isdisjoint(clause) for clause in self.clauses)
        return satisfies and true.issuperset([*assumptions, *self.implied])

    def note(self, clause):
        self.clauses.append(list(clause))
        self.theirs.add_clause(self.clauses[-1])

    def add(self, clause):
        self.note(clause)
        self.ours.add_clause(self.rng.choice([list, list, list, tuple, iter])(clause))

    def solve(self, assumptions):
        answer = self.ours.solve(assumptions)
        assert answer is self.theirs.solve(assumptions) is self.ours.get_status()
        if not answer and assumptions and self.rng.random() < 0.5:
            core = self.ours.get_core() or []
            assert set(core) <= {*assumptions, *self.implied}
            assert not self.theirs.solve(core)
        return answer

    def meddle(self):
        match self.rng.randrange(7):
            case 0:
                self.add(self.clause())
            case 1:
                clauses = [self.clause(), self.clause()]
                self.ours.append_formula(clauses)
                for clause in clauses:
                    self.note(clause)
            case 2:
                if self.solve(assumptions := self.question()[0]):
                    assert self.is_model(self.ours.get_model(), assumptions)
            case 3:
                assert self.ours.nof_vars() == self.theirs.nof_vars()
                assert self.ours.nof_clauses() >= 0
            case 4:
                self.enumerate(0)
            case _:
                question = self.question()
                expected = self.remaining(*question)
                assert self.ours.count(*question) == len(expected)
                assert sorted(map(as_bits, self.ours.enum_rows(*question).models())) == expected

    def enumerate(self, meddling):
        assumptions, projection = self.question()
        stop_after = self.rng.choice([1, 4, 10, 1000])
        for number, model in enumerate(self.ours.enum_models(assumptions, projection), 1):
            assert self.theirs.solve([*assumptions, *model])
            assert list(map(abs, model)) == (projection or list(range(1, VARIABLES + 1)))
            self.note(negated(model))
            model.clear()
            if self.rng.random() < meddling:
                self.meddle()
            if number == stop_after:
                return
        assert not self.theirs.solve(assumptions)
        assert self.ours.get_status() is False

    def loop_by_hand(self, meddling):
        assumptions = self.question()[0]
        for _ in range(self.rng.choice([4, 10, 1000])):
            if self.rng.random() < meddling:
                self.rng.choice([self.meddle, lambda: assumptions.extend(self.literals(1))])()
            if not self.solve(assumptions):
                return
            model = self.ours.get_model()
            assert self.is_model(model, assumptions)
            clause = negated(model)
            model.clear()
            if self.rng.random() < meddling:
                # The model must stay, whatever only looks at the solver.
                self.rng.choice([self.ours.nof_clauses, self.ours.count, self.ours.get_model])()
                assert self.ours.get_model() == negated(clause)
            if self.rng.random() < meddling:
                clause = self.rng.choice([clause[1:], clause[::-1], negated(clause), [1, -1]])
            self.add(clause)

    def play(self):
        with self.ours, self.theirs:
            for _ in range(4):
                loop = self.rng.choice([self.enumerate, self.loop_by_hand])
                loop(self.rng.choice([0, 0, 0.05, 0.3]))
            rest = sorted(map(as_bits, self.ours.enum_models()))
            assert rest == self.remaining(self.implied)
            if hasattr(self.ours, "log"):
                assert len(self.ours.log) == len(self.clauses) + len(rest)


MAKERS = {
    "Solver": lambda module: module.Solver,
    "Solver g4": lambda module: lambda **k: module.Solver("g4", use_timer=True, **k),
    "Glucose3": lambda module: module.Glucose3,
    "Minicard": lambda module: module.Minicard,
    "CaDiCaL": lambda module: getattr(module, CADICAL),
    "another solve": lambda module: with_first_true(module.Glucose3),
    "another add_clause": lambda module: with_a_log(module.Minisat22),
}


@pytest.mark.parametrize("name", MAKERS)
def test_the_same_calls_give_the_same_answers(name, eager):
    rng = random.Random(name)
    for _ in range(60):
        Twins(rng, MAKERS[name]).play()
    assert sum(stretch.is_exhausted for stretch in eager) > 10
    assert sum(stretch.passed > 0 and not stretch.is_exhausted for stretch in eager) > 10


@pytest.mark.parametrize("name", ["Solver", "CaDiCaL"])
def test_a_loop_can_be_given_back_after_any_row(name, eager, monkeypatch):
    rng = random.Random(name)
    blocks = _stretch.Stretch._blocks_within

    def cut_short(self, allowance):
        for block in blocks(self, allowance):
            if rng.random() < 0.4:
                self.is_given_back = True
                return
            yield block

    monkeypatch.setattr(_stretch.Stretch, "_blocks_within", cut_short)
    for _ in range(60):
        Twins(rng, MAKERS[name]).play()
    assert any(stretch.passed == 0 for stretch in eager)


def test_a_ctrl_c_in_our_search_loses_no_model(eager, monkeypatch):
    def interrupted(self, models):
        monkeypatch.setattr(_pace.Allowance, "earn", lambda self, models: None)
        raise KeyboardInterrupt

    clauses, models = formulas.random_3cnf(0, 10, 12), []
    monkeypatch.setattr(_pace.Allowance, "earn", interrupted)
    with allsat2.solvers.Solver(bootstrap_with=clauses) as solver:

        def loop():
            while solver.solve():
                models.append(solver.get_model())
                solver.add_clause(negated(models[-1]))

        with pytest.raises(KeyboardInterrupt):
            loop()
        loop()
    assert sorted(map(as_bits, models)) == brute_force(clauses, 10)


def test_a_shallow_copy_is_the_same_solver(eager):
    # PySAT would free the solver twice, so the copy is emptied at the end.
    for solver in (allsat2.solvers.Solver(), allsat2.solvers.Glucose3()):
        twin = copy.copy(solver)
        twin.append_formula(formulas.path(6))
        loop = solver.enum_models()
        first = [next(loop) for _ in range(5)]
        twin.add_clause([1])
        models = [model for model in first if model[0] > 0] + list(loop)
        assert sorted(map(as_bits, models)) == brute_force(formulas.path(6), 6, None, [1])
        assert not twin.solve()
        twin.glucose = twin.solver = None
        solver.delete()
