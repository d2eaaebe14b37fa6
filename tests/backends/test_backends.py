"""Every backend against brute force: rows are disjoint, hold only models, and miss none."""

import io
import random

import pytest

import allsat2
import formulas
from formulas import EDGE_CASES
from harness import needs, parse_row_file, patterns, require
from oracles import as_bits, assert_model_set, brute_force, fibonacci, members, pysat_models

pytestmark = pytest.mark.kernel

GENERAL = {
    "auto": {},
    "blocking": {"backend": "blocking"},
    "blocking-plain": {"backend": "blocking", "options": {"handoff": False}},
    **{name: {"backend": name} for name in ("pivot", "bdd", "nbc")},
}
ALL = {name: {"backend": name} for name in ("aii", "aii-paper", "impose", "feder")} | GENERAL


def cases(choices):
    return [pytest.param(how, id=name, marks=needs(name)) for name, how in choices.items()]


every_backend = pytest.mark.parametrize("choice", cases(ALL))
general_backends = pytest.mark.parametrize("choice", cases(GENERAL))


def check_against_brute_force(choice, clauses, num_vars, project=None, assumptions=()):
    stream = allsat2.solve(clauses, project, assumptions, num_vars=num_vars, **choice)
    expected = brute_force(clauses, num_vars, project, assumptions)
    assert members(patterns(stream)) == expected, (clauses, num_vars, project, assumptions)
    assert (stream.summary.count, stream.summary.complete) == (len(expected), True)


@every_backend
@pytest.mark.parametrize("seed", range(4))
def test_random_2cnf(choice, seed):
    rng = random.Random(seed)
    for _ in range(120):
        clauses, num_vars = formulas.random_cnf(rng, 9, [1] + [2] * 15)
        question = formulas.random_question(rng, num_vars)
        check_against_brute_force(choice, clauses, num_vars, *question)


@general_backends
@pytest.mark.parametrize("seed", range(4))
def test_random_cnf(choice, seed):
    rng = random.Random(seed)
    for _ in range(120):
        clauses, num_vars = formulas.random_cnf(rng, 9, [1] + [2, 3, 3, 3, 4, 5] * 5)
        question = formulas.random_question(rng, num_vars)
        check_against_brute_force(choice, clauses, num_vars, *question)


@every_backend
@pytest.mark.parametrize(("clauses", "num_vars"), EDGE_CASES.values(), ids=EDGE_CASES)
def test_edge_cases(choice, clauses, num_vars):
    for project in (None, [], list(range(num_vars, 0, -2))):
        check_against_brute_force(choice, clauses, num_vars, project)
        text = io.StringIO()
        allsat2.write_rows(allsat2.solve(clauses, project, num_vars=num_vars, **choice), text)
        _, rows, _ = parse_row_file(text.getvalue())
        assert members(row["pattern"] for row in rows) == brute_force(clauses, num_vars, project)


# The two that are left out need a good order of the variables.
@pytest.mark.parametrize("name", [name for name in ALL if name not in ("bdd", "impose")])
@pytest.mark.parametrize("num_vars", [63, 64, 65, 127, 128, 129])
def test_wide_formulas_against_pysat(name, num_vars):
    require(name)
    choice = ALL[name]
    rng = random.Random(num_vars)
    clauses = formulas.narrow_2cnf(rng, num_vars)
    assert_model_set(patterns(allsat2.solve(clauses, num_vars=num_vars, **choice)), clauses)
    project = rng.sample(range(1, num_vars + 1), num_vars // 2)
    rows = allsat2.solve(clauses, project, num_vars=num_vars, **choice)
    assert members(patterns(rows)) == pysat_models(clauses, project)


@general_backends
@pytest.mark.parametrize("seed", range(5))
def test_larger_cnf_against_pysat(choice, seed):
    rng = random.Random(seed)
    variables = range(1, 31)
    clauses = [[formulas.signed(rng, v) for v in rng.sample(variables, 3)] for _ in range(100)]
    assert_model_set(patterns(allsat2.solve(clauses, num_vars=30, **choice)), clauses)
    project = rng.sample(variables, 12)
    rows = allsat2.solve(clauses, project, num_vars=30, **choice)
    assert members(patterns(rows)) == pysat_models(clauses, project)


@every_backend
def test_known_sequences(choice):
    def count(clauses, num_vars):
        return sum(row.count for row in allsat2.solve(clauses, num_vars=num_vars, **choice))

    dedekind = [2, 3, 6, 20, 168]  # OEIS A000372
    assert [count(formulas.boolean_lattice(d), 1 << d) for d in range(5)] == dedekind
    assert all(count(formulas.path(n), n) == fibonacci(n + 2) for n in range(15))


@every_backend
def test_enum_models_gives_each_model_once(choice):
    rng = random.Random(5)
    for _ in range(40):
        clauses, num_vars = formulas.random_cnf(rng, 7, [2])
        project, assumptions = formulas.random_question(rng, num_vars)
        models = list(
            allsat2.enum_models(clauses, project, assumptions, num_vars=num_vars, **choice)
        )
        assert sorted(map(as_bits, models)) == brute_force(clauses, num_vars, project, assumptions)
        columns = list(range(1, num_vars + 1)) if project is None else project
        assert all(list(map(abs, model)) == columns for model in models)


@pytest.mark.parametrize("name", [name for name in ALL if name not in ("feder", "nbc")])
def test_a_count_too_long_for_str(name):
    require(name)
    choice = ALL[name]
    assert sum(row.count for row in allsat2.solve([[1, 2]], num_vars=15_000, **choice)) == (
        3 << 14_998
    )
