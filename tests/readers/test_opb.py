"""Linear constraints, in OPB and in PySAT's CNF+, against arithmetic."""

import io
import json
import operator
import pickle
import random

import pytest
from pysat.formula import CNFPlus

import _allsat2_tuning as _tuning
import allsat2
from allsat2 import AllSatWarning, InputError
from harness import run
from reading import read, true_sets, where

RELATIONS = {">=": operator.ge, "=": operator.eq, "<=": operator.le}
RELATIONS |= {">": operator.gt, "<": operator.lt, "!=": operator.ne}
SHOP = "* #variable= 3 #constraint= 1\nmin: +5 x1 -1 ~x2 +2 x3 +1 x1 ;\n+1 x1 +1 x2 +1 x3 >= 1 ;\n"


@pytest.fixture(params=["diagrams", "adders"])
def _each_encoding(request, monkeypatch):
    if request.param == "adders":
        monkeypatch.setattr(_tuning, "NODES_FOR_A_TERM", 0)
        monkeypatch.setattr(_tuning, "SPARE_NODES_FOR_SUMS", 0)


def random_sum(rng, size):
    """Its bound is near a value that it takes."""
    most = rng.choice([1, 1, 3, 20, 10**25])
    literals = [
        rng.choice([v, v, -v]) for v in rng.choices(range(1, size + 1), k=rng.randint(1, 7))
    ]
    weights = [rng.randint(rng.choice([1, -most]), most) for _ in literals]
    return literals, weights, sum(x for x in weights if rng.random() < 0.5) + rng.randint(-1, 1)


def value_of(literals, weights, true):
    return sum(
        w for x, w in zip(literals, weights, strict=True) if (f"x{abs(x)}" in true) == (x > 0)
    )


def terms(literals, weights):
    return " ".join(
        f"{w:+} {'~' * (x < 0)}x{abs(x)}" for x, w in zip(literals, weights, strict=True)
    )


@pytest.mark.usefixtures("_each_encoding")
def test_against_arithmetic():
    rng = random.Random(1)
    for _ in range(300):
        size = rng.randint(1, 7)
        names = [f"x{v}" for v in range(1, size + 1)]
        rows = [
            (*random_sum(rng, size), rng.choice(list(RELATIONS))) for _ in range(rng.randint(1, 2))
        ]
        *goal, _ = random_sum(rng, size)
        lines = [f"* #variable= {size} #constraint= {len(rows)}", f"min: {terms(*goal)};"]
        lines += (f"{terms(xs, ws)} {sign} {bound} ;" for xs, ws, bound, sign in rows)
        formula = read("\n".join(lines))
        expected = where(
            names,
            lambda true, rows=rows: all(
                RELATIONS[r](value_of(x, w, true), b) for x, w, b, r in rows
            ),
        )
        assert true_sets(formula) == expected
        best = [[f"x{x}" for x in model if x > 0] for model in allsat2.best(formula, 3)]
        costs = sorted(value_of(*goal, true) for true in expected)
        assert [value_of(*goal, true) for true in best] == costs[:3]


@pytest.mark.usefixtures("_each_encoding")
def test_pysats_weighted_constraints_as_objects_and_in_files():
    rng = random.Random(2)
    for _ in range(100):
        literals, weights, bound = random_sum(rng, 6)
        plus = CNFPlus()
        plus.extend([[1, 6], [[2, 3, 4, 5], 2]])
        plus.append([literals, bound, weights], is_atmost=True)
        products = " ".join(f"{w}*{x}" for x, w in zip(literals, weights, strict=True))
        start = f"p cnf+ 6 3\n1 6 0\n2 3 4 5 <= 2\nw {products}"

        def expected(fits, case=(literals, weights), bound=bound):
            sets = where(
                [f"x{v}" for v in range(1, 7)], lambda true: fits(value_of(*case, true), bound)
            )
            return [s for s in sets if {"x1", "x6"} & {*s} and len({*s} - {"x1", "x6"}) <= 2]

        for given, fits in [
            (plus, operator.le),
            (io.StringIO(f"{start} <= {bound}\n"), operator.le),
            (io.StringIO(f"{start} >= {bound}\n"), operator.ge),
        ]:
            models = allsat2.enum_models(given)
            assert sorted([f"x{x}" for x in m if x > 0] for m in models) == expected(fits)


def test_malformed_weights_of_pysat():
    for weights, message in [([1], "2 literals, but 1 weights"), ([1, 0.5], "must be integers")]:
        plus = CNFPlus()
        plus.append([[1, 2], 1, weights], is_atmost=True)
        with pytest.raises(InputError, match=message):
            allsat2.count(plus)


def test_numbers_beyond_pythons_limit_on_digits():
    huge = "1" + "0" * 5000
    text = f"+{huge}1 x1 -{huge}2 x2 +{huge}3 x3 = -1 ;\n"
    assert true_sets(read(text)) == [["x1", "x2"]]


def test_a_sum_whose_diagram_would_explode_stays_small():
    rng = random.Random(3)
    weights = [rng.getrandbits(40) for _ in range(100)]
    formula = read(f"{terms(range(1, 101), weights)} = {sum(weights[:50])} ;\n")
    assert formula.num_vars < 50_000
    assert allsat2.count(formula, assumptions=[*range(1, 51), *range(-100, -52)]) == 1


def test_what_other_tools_write():
    text = "max: 2 tea + cake;\ntea - 2*cake\n  + ~jam >= 0; tea + jam <= + 1;\n"
    formula = read(text)
    assert true_sets(formula) == [[], ["cake", "tea"], ["jam"], ["tea"]]
    assert allsat2.best(formula) == [[1, 2, -3]]


@pytest.mark.parametrize(
    ("text", "count", "message"),
    [
        ("+1 x3 >= 1 ;", 4, "x1..x3; those that do not occur are free"),
        ("* #variable= 1 #constraint= 1\n+1 x2 >= 1 ;", 2, "line 2: the header declares 1"),
        ("* #variable= 1 #constraint= 2\n+1 x1 >= 1 ;", 1, "cut short"),
        ("* #variable= 3 #constraint= 1\n+1 x0 +1 x1 >= 1 ;", 3, "the 2 that occur"),
        ("* p show 1 0\n+1 x1 +1 x2 >= 1 ;", 3, "line 1: this is a comment here"),
    ],
)
def test_with_a_warning(text, count, message):
    with pytest.warns(AllSatWarning, match=message):
        assert allsat2.count(read(text)) == count


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("+1 x1 >= 1 ;\n+2 x1 ~x2 >= 1 ;", "line 2: products of variables, like 'x1 ~x2'"),
        ("min: +2 x1 x2 ;\n+1 x1 >= 1 ;", "line 1: products"),
        ("+2 x1*x2 >= 1 ;", "line 1: products"),
        ("soft: 6 ;\n", "line 1: soft constraints"),
        ("+1 x1 >= 1 ;\n[2] +1 x1 >= 1 ;", "line 2: soft constraints"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", "line 1: expected ';'"),
        ("+1 x1 >= 1 ;\n+1 x2 >= 1", "line 2: expected ';', found the end"),
        ("+1.5 x1 >= 1 ;", r"line 1: .*must be integers"),
        ("+1e3 x1 >= 1 ;", r"line 1: .*must be integers"),
        ("+1 x1 >= 0.5 ;", r"line 1: .*must be integers"),
        ("+1 x1 +3 >= 1 ;", "line 1: expected a variable"),
        ("+1 x1 >= +1 x2 ;", "line 1: expected ';'"),
        ("min: +1 x1 ;\nmin: +1 x1 ;", "line 2: this is a second objective"),
        ("+1 x999999999999 >= 1 ;", "line 1: .*memory"),
        ("* nothing\n", "no constraint"),
    ],
)
def test_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text, "opb")


def test_the_objective_is_only_the_default():
    formula = read(SHOP)
    assert allsat2.best(formula) == [[-1, 2, -3]]
    assert allsat2.best(formula, maximize=True) == [[1, 2, 3]]
    assert allsat2.best(formula, costs={"x2": 1, "x3": 1}) == [[1, -2, -3]]
    plain = read(SHOP.replace("+5", "-5"), ignore_weights=True)
    assert sum(x > 0 for x in allsat2.best(plain)[0]) == 1
    with pytest.raises(InputError, match="cost to the variable x3, which has been projected away"):
        allsat2.best(formula, project=[1, 2])


def test_the_objective_is_stored_with_a_space(tmp_path):
    space = allsat2.compile(read(SHOP))
    space.save(tmp_path / "shop.space")
    assert pickle.loads(pickle.dumps(space)).best(2) == [[-1, 2, -3], [-1, -2, 3]]
    for file in (tmp_path / "shop.space", "-"):
        lines = run("best", file, "-n2", "--format=json", stdin=SHOP).stdout.splitlines()
        assert [json.loads(line)["cost"] for line in lines] == ["0", "1"]
