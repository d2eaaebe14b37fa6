"""The kernel's search on general CNF, with its budgets forced so that every path runs."""

import itertools
import math
import random

import pytest
from pysat.card import CardEnc, EncType

import allsat2
import formulas
from allsat2 import Row
from allsat2.plugin import Oracle, Problem
from allsat2_plugins._native import _kernel, solver
from allsat2_plugins._native.cursor import KernelCursor
from harness import patterns
from oracles import as_bits, assert_model_set, brute_force, members, pysat_models

pytestmark = pytest.mark.kernel

ENDLESS = 1 << 62
# These shape the rows.
SHAPING = {
    "repair": [0, ENDLESS],
    "backbone": [0, ENDLESS],
    "reduction": [0, 300, ENDLESS],
    "hard_conflicts": [0, 0, 2],
    "trial_steps": [0, 2000, ENDLESS],
    "table_limit": [0, 5, 1000],
    "two_cnf_limit": [0, 2, 1000],
}
# These must not.
PACING = {"cache_bytes": [0, 1500, ENDLESS], "patience": [0, 10**6], "portable": [0, 1]}
ENCODINGS = ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer"]


class CountingSolver(solver.KernelSolver):
    def __init__(self, name="minisat22"):
        super().__init__(lambda: None, name)
        self.verdicts = []

    def ask(self, assumptions, most_conflicts):
        reply = super().ask(assumptions, most_conflicts)
        self.verdicts.append(reply[0])
        return reply


def open_cursor(clauses, num_vars=None, project=None, wildcards=False, oracle=None, **tuning):
    formula = allsat2.Formula(clauses, num_vars, projection=project)
    oracle = oracle or CountingSolver()
    source = _kernel.GeneralSource(
        formula.num_vars, formula.flat, formula.projection, lambda: None, oracle, wildcards, tuning
    )
    return KernelCursor(Problem(formula, wildcards=wildcards), source)


def rows_of(*question, **tuning):
    return [row for block in open_cursor(*question, **tuning).rows(None) for row in block]


def models_of(rows):
    """Each row is built again, which checks the rules for its wildcards."""
    rebuilt = [Row(r.pattern, r.variables, implies=r.implies, equal=r.equal) for r in rows]
    return sorted(as_bits(model) for row in rebuilt for model in row.models())


def any_of(rng, choices):
    """Each setting is also left as it usually is, now and then."""
    return {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.85}


def untidy(rng):
    clauses, num_vars = formulas.random_cnf(rng, 9, rng.choice([[2, 3], [3], [1, 2, 2, 3, 5]]))
    clauses += [[-x for x in clause] for clause in clauses if rng.random() < 0.1]
    return clauses, num_vars, formulas.random_question(rng, num_vars)[0]


def projected(rng, clauses, num_vars, inputs):
    """On the inputs, on some of them, or on any few variables, such as gates."""
    pool = range(1, rng.choice([inputs, inputs, num_vars]) + 1)
    return clauses, num_vars, rng.sample(pool, rng.choice([inputs, rng.randint(1, inputs)]))


def circuit(rng):
    inputs = rng.randint(2, 8)
    return projected(rng, *formulas.circuit(rng, inputs, rng.randint(2, 40)), inputs)


def cardinality(rng):
    inputs = rng.randint(3, 8)
    clauses, last = [], inputs
    for _ in range(rng.randint(1, 2)):
        chosen = rng.sample(range(1, inputs + 1), rng.randint(3, inputs))
        encode = rng.choice([CardEnc.atmost, CardEnc.atleast, CardEnc.equals])
        cnf = encode(
            [formulas.signed(rng, v) for v in chosen],
            rng.randint(1, len(chosen) - 1),
            top_id=last,
            encoding=getattr(EncType, rng.choice(ENCODINGS)),
        )
        clauses, last = clauses + cnf.clauses, max(last, cnf.nv)
    return projected(rng, clauses, last, inputs)


def dense(rng):
    """Near the threshold, so that many branches are dead ends."""
    num_vars = rng.randint(15, 30)
    clauses = formulas.random_3cnf(rng.random(), num_vars, int(num_vars * rng.uniform(3.4, 4.4)))
    return clauses, num_vars, rng.sample(range(1, num_vars + 1), rng.choice([6, num_vars]))


def exact_cover(rng):
    num_vars = rng.randint(6, 14)
    lines = [rng.sample(range(1, num_vars + 1), rng.randint(2, 5)) for _ in range(num_vars // 3)]
    clauses = [clause for line in lines for clause in formulas.exactly_one(line)]
    return formulas.disguised(rng, clauses, num_vars), num_vars, list(range(1, num_vars + 1))


every_family = pytest.mark.parametrize("family", [untidy, circuit, cardinality, dense, exact_cover])


def expected_models(clauses, num_vars, project):
    return (
        brute_force(clauses, num_vars, project) if num_vars < 10 else pysat_models(clauses, project)
    )


@every_family
def test_the_rows_hold_exactly_the_models(family):
    rng = random.Random(family.__name__)
    for _ in range(150):
        question = family(rng)
        expected = expected_models(*question)
        for wildcards in (False, False, True):
            tuning = any_of(rng, SHAPING | PACING)
            assert models_of(rows_of(*question, wildcards, **tuning)) == expected, (
                question,
                tuning,
            )


@every_family
def test_the_rows_depend_on_neither_the_cache_nor_the_oracle(family):
    rng = random.Random(family.__name__)
    for _ in range(80):
        question, shaping = (*family(rng), rng.random() < 0.3), any_of(rng, SHAPING)
        rows = rows_of(*question, **shaping)
        for _ in range(2):
            assert rows_of(*question, **shaping, **any_of(rng, PACING)) == rows


@every_family
def test_seeks_and_skips_from_anywhere(family):
    rng = random.Random(family.__name__)
    for _ in range(80):
        cursor = open_cursor(*family(rng), rng.random() < 0.3, **any_of(rng, SHAPING | PACING))
        rows = [row for block in cursor.rows(None) for row in block.patterns()]
        for at in rng.sample(range(len(rows)), min(3, len(rows))):
            cursor.seek(rng.choice(rows))
            cursor.skip(rng.randint(0, 4))
            cursor.seek(rows[at])
            assert [row for block in cursor.rows(None) for row in block.patterns()] == rows[at:]

            # Wherever a subtree is entered, a skip ends on the same row.
            size = rng.randint(0, cursor.size)
            cursor.seek(rows[at])
            cursor.skip(size)
            end = len(rows) if cursor.pattern is None else rows.index(cursor.pattern)
            cursor.seek(rows[end - 1])
            cursor.skip(size)
            assert end > at
            assert cursor.pattern == [*rows, None][end]

            wrong = "".join(rng.choice("012") for _ in rows[at])
            if wrong not in rows:
                with pytest.raises(allsat2.plugin.NoSuchRowError):
                    cursor.seek(wrong)
        cursor.seek(None)
        assert cursor.pattern == next(iter(rows), None)


@pytest.mark.parametrize("width", [200, 500, 900, 1100])
@pytest.mark.parametrize("portable", [0, 1])
def test_each_size_of_table_and_more_than_fits(width, portable):
    """A chain of implications has few models. Long clauses tie some more variables to it."""
    rng = random.Random(width)
    clauses = formulas.chain(width - 2)
    for _ in range(width // 10):
        low = rng.randint(1, width - 40)
        loose = formulas.signed(rng, rng.randint(width - 1, width))
        clauses.append([-low, low + rng.randint(1, 30), loose])
    clauses = formulas.disguised(rng, clauses, width)
    assert_model_set(patterns(rows_of(clauses, portable=portable)), clauses)


@pytest.mark.parametrize(
    ("clauses", "count"),
    [
        (formulas.queens(9), 352),
        (formulas.latin_squares(4), 576),
        (formulas.disjoint_triples(7), 7**7),
        ([*formulas.path(24), [-1, -3, -5]], 121_393 - 6_765),
    ],
)
@pytest.mark.parametrize("tuning", [{}, {"table_limit": 0, "patience": 0}, {"cache_bytes": 4000}])
def test_known_counts(clauses, count, tuning):
    assert sum(block.count() for block in open_cursor(clauses, **tuning).rows(None)) == count


def test_pysat_is_asked_only_where_dead_ends_pile_up():
    easy, hard = CountingSolver(), CountingSolver()
    assert len(rows_of(formulas.queens(8), oracle=easy)) == 92
    assert easy.verdicts == []

    clauses = formulas.random_3cnf(3, 150, 630)
    assert_model_set(patterns(rows_of(clauses, oracle=hard, backbone=0, patience=1)), clauses)
    assert {True, False} <= set(hard.verdicts)


@pytest.mark.parametrize(
    "name", ["minisat22", "glucose4", "cadical153", "cadical195", "maplechrono"]
)
def test_a_solver_that_is_asked_at_every_dead_end(name):
    clauses = formulas.random_3cnf(2, 60, 235)
    oracle = CountingSolver(name)
    for hard_conflicts in (0, ENDLESS):
        rows = rows_of(clauses, oracle=oracle, repair=0, patience=0, hard_conflicts=hard_conflicts)
        assert_model_set(patterns(rows), clauses)
    assert False in oracle.verdicts


@pytest.mark.parametrize("hard_conflicts", [0, 1, 10])
def test_a_survey_loses_and_invents_no_model(hard_conflicts):
    """The solver is asked at once, so that the regions answer for most branches."""
    rng = random.Random(hard_conflicts)
    for seed in range(60):
        size = rng.randint(25, 50)
        clauses = formulas.random_3cnf(seed, size, int(size * rng.uniform(3.8, 4.3)))
        project = rng.sample(range(1, size + 1), rng.choice([8, 16, size]))
        asking = {"repair": 0, "patience": 0, "hard_conflicts": hard_conflicts}
        rows = rows_of(clauses, size, project, **any_of(rng, SHAPING) | asking)
        assert models_of(rows) == pysat_models([*clauses, [size, -size]], project)


def test_few_hard_models_take_no_call_for_each_branch():
    clauses = formulas.random_3cnf(6, 190, 812)
    by_branch, by_blocking = CountingSolver(), CountingSolver()
    asking = {"repair": 0, "backbone": 0, "patience": 0, "table_limit": 0}
    rows = rows_of(clauses, oracle=by_blocking, **asking)
    assert rows == rows_of(clauses, oracle=by_branch, hard_conflicts=ENDLESS, **asking)
    assert_model_set(patterns(rows), clauses)
    assert 3 * by_blocking.verdicts.count(False) < by_branch.verdicts.count(False)


def test_padding_changes_no_model(monkeypatch):
    monkeypatch.setattr(solver._tuning, "CONFLICTS_BEFORE_PADDING", 3)
    clauses = [*formulas.random_3cnf(2, 60, 235), [61, 62, -62]]
    rows = rows_of(clauses, repair=0, patience=0, hard_conflicts=0)
    assert models_of(rows) == pysat_models(clauses, range(1, 63))


def test_latin_squares_are_taken_in_order():
    first_row = [[6 * column + 1] for column in range(5)]
    clauses = formulas.latin_squares(5)
    in_order, ahead = open_cursor(clauses), open_cursor(clauses, trial_steps=0)
    assert in_order._source.fingerprint != ahead._source.fingerprint
    assert sum(map(len, in_order.rows(None))) == sum(map(len, ahead.rows(None))) == 161_280
    assert len(rows_of(clauses + first_row)) == 161_280 // 120


def test_the_name_of_the_search_tells_first_models_apart():
    """It comes from the solver here, and decides the order of the branches."""

    class Fixed(CountingSolver):
        def __init__(self, model):
            super().__init__()
            self.ask = lambda *question: (True, model, 0, 0)

    formula = allsat2.Formula([[1, 2, 3], [-1, -2, -3]])
    given = formula.num_vars, formula.flat, None, lambda: None
    first, again, other = (
        _kernel.GeneralSource(*given, Fixed(model), False, {"repair": 0, "backbone": 0}).fingerprint
        for model in ([1, -2, -3], [1, -2, -3], [-1, 2, -3])
    )
    assert first == again != other


def test_renewing_the_solver_loses_no_row(monkeypatch):
    made = []
    monkeypatch.setattr(solver, "_blocks_before_renewal", lambda formula: 2)
    monkeypatch.setattr(solver.plugin, "Oracle", lambda *given: made.append(1) or Oracle(*given))
    clauses = formulas.random_3cnf(2, 60, 235)
    assert_model_set(patterns(rows_of(clauses, table_limit=0, patience=0)), clauses)
    assert len(made) > 3


def test_an_error_of_the_solver_reaches_the_caller():
    class Failing(CountingSolver):
        def ask(self, assumptions, most_conflicts):
            raise MemoryError

    with pytest.raises(MemoryError):
        open_cursor([[1, 2, 3]], oracle=Failing(), repair=0)


@pytest.mark.parametrize("encoding", ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer"])
def test_a_cardinality_bound_takes_the_fewest_rows_possible(encoding):
    """No row holds two sets of the greatest size."""
    cnf = CardEnc.atmost(list(range(1, 11)), 3, encoding=getattr(EncType, encoding))
    rows = patterns(rows_of(cnf.clauses, None, range(1, 11)))
    assert len(rows) == math.comb(10, 3)
    assert members(rows) == [
        "".join(bits) for bits in itertools.product("01", repeat=10) if bits.count("1") <= 3
    ]


@pytest.mark.parametrize("budget", [0, ENDLESS])
def test_gates_that_nothing_needs_cost_no_rows(budget):
    rng = random.Random(1)
    clauses = [[1, 2]]
    for out in range(13, 73):
        a, b = rng.sample(range(1, out), 2)
        xor = [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        clauses += rng.choice([xor, [[-out, a], [-out, b], [out, -a, -b]]])
    rows = rows_of(clauses, None, range(1, 13), backbone=0, reduction=budget)
    assert len(rows) == 2


def test_wildcards_in_a_general_cnf():
    star = [[-1, leaf] for leaf in range(2, 7)]
    clauses = [*star, [7, -8], [-7, 8], [9, 10, 11]]
    rows = rows_of(clauses, None, None, True)
    assert len(rows) == 2
    assert models_of(rows) == brute_force(clauses, 11)
