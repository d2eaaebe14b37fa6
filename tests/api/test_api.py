"""`solve` and `enum_models` as a caller meets them."""

import copy
import io
import pickle
import time

import pytest
from pysat.formula import CNF

import allsat2
import formulas
from allsat2 import Formula, InputError
from harness import EXAMPLES, patterns
from oracles import members

CLAUSES = [[1, -2], [2, 3]]
MODELS = ["001", "101", "110", "111"]


def reusing_one_list(clauses):
    shared = []
    for clause in clauses:
        shared[:] = clause
        yield shared


def test_every_kind_of_formula(cnf_file):
    path = cnf_file(CLAUSES)
    for formula in [
        CLAUSES,
        (iter(clause) for clause in CLAUSES),
        reusing_one_list(CLAUSES),
        [frozenset(clause) for clause in CLAUSES],
        Formula(CLAUSES),
        CNF(from_clauses=CLAUSES),
        path,
        str(path),
        io.StringIO(path.read_text()),
        io.BytesIO(path.read_bytes()),
    ]:
        assert members(patterns(allsat2.solve(formula))) == MODELS


def test_the_input_is_left_alone():
    clauses = [[1, 1, -2], [2, 3, 4], [1]]
    before = copy.deepcopy(clauses)
    formula = Formula(clauses)
    list(allsat2.solve(clauses, assumptions=[-3]))
    list(allsat2.solve(formula, assumptions=[-3]))
    assert clauses == before == list(formula)


@pytest.mark.parametrize(
    ("formula", "arguments", "message"),
    [
        ([[1], [2, 0]], {}, "clause 2: 0 is not a literal"),
        ([[1.0]], {}, "clause 1: 1.0 is not an integer"),
        ([[True]], {}, "True is not an integer"),
        ([["1"]], {}, "'1' is not an integer"),
        ([1, 2], {}, "clause 1: expected a list"),
        (["12"], {}, "clause 1: expected a list"),
        (None, {}, "expected a list of clauses"),
        ([[2**32 + 1]], {}, "too large"),
        ([[1]], {"num_vars": 2**31}, "too large"),
        ([[1]], {"num_vars": -1}, "negative"),
        ([[1]], {"project": [2]}, "no variable 2; the formula has 1"),
        ([[1]], {"project": [-1]}, "variables, not literals"),
        ([[1]], {"project": 1}, "expected a list"),
        ([[1]], {"assumptions": [-2]}, "no variable 2"),
        ([[1]], {"assumptions": [0]}, "0 is not a literal"),
        ([[1]], {"limit": -1}, "negative"),
        ([[1]], {"timeout": float("nan")}, "seconds"),
        ([[1]], {"timeout": "1"}, "seconds"),
        ([[1]], {"options": {"solvr": "x"}}, "no backend has an option 'solvr'"),
        ([[1]], {"options": {"solver": "m22"}, "backend": "aii"}, "aii has no option"),
    ],
)
def test_bad_arguments_fail_at_the_call(formula, arguments, message):
    with pytest.raises(InputError, match=message):
        allsat2.solve(formula, **arguments)


@pytest.mark.parametrize(
    ("clauses", "assumptions", "backend"),
    [
        ([[1, 2]], [], "aii"),
        ([[1, 2, 3]], [], "blocking"),
        ([[1, 2, 3]], [-1], "aii"),
        ([[1, 2, 3], [4], [-4, -1]], [], "aii"),
        ([[1, 2, 1]], [], "aii"),
        ([[1, 2, -1]], [], "aii"),
        ([[256, 65536, 512]], [], "blocking"),
    ],
)
def test_dispatch(clauses, assumptions, backend):
    assert allsat2.solve(clauses, assumptions=assumptions).header.backend == backend


def test_the_formulas_projection_holds_unless_replaced():
    formula = Formula(CLAUSES, projection=[2])
    assert patterns(allsat2.solve(formula)) == ["2"]
    assert members(patterns(allsat2.solve(formula, project=False))) == MODELS
    assert sorted(allsat2.enum_models(formula, project=[3, 2, 3])) == [[-3, 2], [3, -2], [3, 2]]
    assert allsat2.solve(formula, project={3, 1}).header.variables == (1, 3)


def test_num_vars_only_ever_adds_variables():
    assert allsat2.solve(CLAUSES, num_vars=1).header.num_vars == 3
    assert allsat2.solve(Formula(CLAUSES), num_vars=5).header.num_vars == 5


@pytest.mark.parametrize("backend", ["aii", "aii-paper", "blocking"])
def test_limit(backend):
    everything = list(allsat2.solve(EXAMPLES / "ideals.cnf", backend=backend))
    for limit in range(len(everything) + 2):
        stream = allsat2.solve(EXAMPLES / "ideals.cnf", backend=backend, limit=limit)
        rows = list(stream)
        assert rows == everything[:limit]
        assert stream.summary.count == sum(row.count for row in rows)
        assert stream.summary.reason == ("limit" if limit < len(everything) else None)


@pytest.mark.parametrize(
    ("clauses", "arguments"),
    [
        (formulas.path(200), {"backend": "aii"}),
        (formulas.path(200), {"backend": "aii-paper"}),
        (formulas.path(200), {"backend": "blocking", "options": {"handoff": "off"}}),
        (formulas.pigeonhole(14), {}),
        (formulas.pigeonhole(14), {"options": {"solver": "cadical195"}}),
    ],
)
def test_a_time_out_raises_and_leaves_no_summary(clauses, arguments):
    stream = allsat2.solve(clauses, timeout=0.1, **arguments)
    with pytest.raises(allsat2.TimeLimitError):
        for _ in stream:
            pass
    assert list(stream) == []
    assert stream.summary is None


@pytest.mark.parametrize("function", [allsat2.solve, allsat2.enum_models])
def test_a_slow_caller_meets_the_time_out_inside_a_block(function):
    answers = function(formulas.path(20), timeout=0.5)
    next(answers)
    time.sleep(0.5)
    with pytest.raises(TimeoutError):
        next(answers)


def test_models_go_on_where_the_rows_stopped():
    stream = allsat2.solve(EXAMPLES / "ideals.cnf")
    models = [*next(stream).models(), *stream.models()]
    assert models == list(allsat2.enum_models(EXAMPLES / "ideals.cnf"))


def test_a_closed_stream_does_not_claim_to_be_complete():
    with allsat2.solve(formulas.path(200)) as stream:
        next(stream)
    assert list(stream) == []
    assert stream.summary is None


def test_formula_is_a_value():
    formula = Formula(CLAUSES, 4, projection=[3, 1])
    assert formula == Formula.from_flat([1, -2, 0, 2, 3, 0], 4, projection=[3, 1])
    assert formula != Formula(CLAUSES, 4)
    assert {pickle.loads(pickle.dumps(formula))} == {formula}
    with pytest.raises(TypeError):
        formula.flat[0] = 9
    with pytest.raises(InputError, match="end with 0"):
        Formula.from_flat([1, 2])


def test_the_hash_is_the_documented_one():
    # printf '\3\0\0\0\1\0\0\0\376\377\377\377\0\0\0\0' | sha256sum
    expected = "082e7289b4124ca500d41d5a2f9575afed36c73253fd8d65d71c4c24fc0630b4"
    assert Formula([[1, -2]], 3).sha256 == expected
    assert allsat2.solve([[1, -2]], [1], [2], num_vars=3).header.formula_sha256 == expected
