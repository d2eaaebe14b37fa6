"""PySAT objects and NumPy arrays as formulas, and variables by name."""

import copy
import itertools
import random

import numpy
import pytest
from pysat import formula as pysat

import allsat2
from allsat2 import InputError
from harness import EXAMPLES, parse_row_file, run


def pool_state():
    pool = pysat.Formula.export_vpool()
    return pool.top, dict(pool.id2obj), copy.deepcopy(pool._occupied)


def test_cardinality_constraints_of_a_cnfplus_count():
    rng = random.Random(0)
    for _ in range(40):
        plus = pysat.CNFPlus()
        plus.append([1, -5])
        for _ in range(2):
            literals = [v * rng.choice((1, -1)) for v in rng.sample(range(1, 6), rng.randint(1, 5))]
            plus.append([literals, rng.randint(-1, 4)], is_atmost=True)
        before = copy.deepcopy((plus.clauses, plus.atmosts)), pool_state()
        expected = [
            list(model)
            for model in itertools.product(*((-v, v) for v in range(1, 6)))
            if {1, -5} & {*model} and all(len({*xs} & {*model}) <= k for xs, k in plus.atmosts)
        ]
        assert sorted(allsat2.enum_models(plus)) == expected
        assert ((plus.clauses, plus.atmosts), pool_state()) == before


GATES = {
    pysat.And: (3, all),
    pysat.Or: (2, any),
    pysat.Neg: (1, lambda xs: not xs[0]),
    pysat.Implies: (2, lambda xs: xs[0] <= xs[1]),
    pysat.Equals: (3, lambda xs: len(set(xs)) == 1),
    pysat.XOr: (3, lambda xs: sum(xs) % 2 == 1),
    pysat.ITE: (3, lambda xs: xs[1] if xs[0] else xs[2]),
}


def random_circuit(rng, depth):
    """A PySAT formula, and a function that evaluates it."""
    if depth == 0:
        name = rng.choice(["a", "b", "c", "d", "a", "b", True, False])
        return pysat.Atom(name), lambda values: values.get(name, name)
    gate, (arity, evaluate) = rng.choice(list(GATES.items()))
    parts, functions = zip(*(random_circuit(rng, depth - 1) for _ in range(arity)), strict=True)
    return gate(*parts), lambda values: evaluate([function(values) for function in functions])


def test_formula_objects_are_read_without_touching_the_global_pool():
    rng = random.Random(1)
    for _ in range(40):
        circuit, evaluate = random_circuit(rng, rng.randint(0, 3))
        before = pool_state()
        rows = allsat2.solve(circuit)
        names = list((rows.header.names or {}).values())
        found = [allsat2.named(model, rows.header) for model in rows.models()]
        every = [
            dict(zip(names, bits, strict=True))
            for bits in itertools.product((False, True), repeat=len(names))
        ]
        assert sorted(found, key=lambda values: [*values.values()]) == [*filter(evaluate, every)]
        assert pool_state() == before


def test_integer_atoms_keep_their_numbers():
    with_cnf = pysat.Or(pysat.Atom(7), pysat.CNF(from_clauses=[[2], [-3]]))
    assert sorted(allsat2.enum_models(with_cnf, assumptions=[-7])) == [[2, -3, -7]]


def test_the_variables_of_an_encoding_never_show():
    plus = pysat.CNFPlus()
    plus.append([[1, 2, 3], 1], is_atmost=True)
    assert allsat2.count(plus) == allsat2.count(plus, project=False) == 4
    assert allsat2.count(plus, num_vars=5, names={4: "x"}, assumptions=["x"]) == 8
    assert allsat2.count(pysat.Atom(1) | pysat.Atom(2), project=False, num_vars=3) == 6
    with pytest.raises(InputError, match="no variable 4"):
        allsat2.count(plus, assumptions=[4])


def test_soft_clauses_are_refused():
    with pytest.raises(InputError, match="WCNF"):
        allsat2.count(pysat.WCNF())


@pytest.mark.parametrize("dtype", ["int8", "int64", "object"])
def test_arrays(dtype):
    array = numpy.array([[1, -2], [2, 3]], dtype)
    for formula in (array, list(array), array.T.copy().T):
        assert (
            allsat2.count(formula, numpy.array([1, 2]), array[0, :1], num_vars=numpy.int64(3)) == 2
        )
    assert array.tolist() == [[1, -2], [2, 3]]


@pytest.mark.parametrize(
    ("array", "message"),
    [
        ([[1, 0]], "clause 1: 0"),
        ([[1.0]], "not an integer"),
        ([[2**32 + 1]], "too large"),
        ([1], "a list"),
    ],
)
def test_bad_arrays(array, message):
    with pytest.raises(InputError, match=message):
        allsat2.count(numpy.array(array))


def test_names_from_a_pool():
    pool = pysat.IDPool()
    clauses = [[-pool.id("motor"), pool.id(("battery", 36))], [pool.id("bell"), pool.id("motor")]]
    pool.id("not in this formula")
    models = allsat2.enum_models(clauses, [("battery", 36), "bell"], ["-motor"], names=pool)
    assert [allsat2.named(model, pool) for model in sorted(models)] == [
        {("battery", 36): False, "bell": True},
        {("battery", 36): True, "bell": True},
    ]
    assert allsat2.count(clauses, assumptions={("battery", 36): False}, names=pool) == 1
    with pytest.raises(InputError, match="no variable is named 'moter'; did you mean 'motor'"):
        allsat2.count(clauses, ["moter"], names=pool)
    assert pool.top == 4


def test_names_from_a_file():
    space = allsat2.compile(EXAMPLES / "bicycle.cnf").given(["cargo"])
    assert allsat2.named(space.backbone(), space)["battery"] is True
    done = run("solve", "bicycle.cnf", "--project=motor,6", "--assume=cargo,-bell")
    header, rows, _ = parse_row_file(done.stdout)
    assert (header["names"], header["assumptions"]) == ({"5": "motor", "6": "battery"}, [4, -9])
    assert [row["pattern"] for row in rows] == ["11"]
    assert run("sample", "-", "--format=names", stdin=done.stdout).stdout == "motor battery\n"


def test_a_name_that_two_variables_share():
    formula = allsat2.Formula([[1, 2]], names={1: "x", 2: "x"})
    assert allsat2.named([1, -2], formula) == {"x": True, 2: False}
    with pytest.raises(InputError, match=r"\[1, 2\] are all named 'x'"):
        allsat2.count(formula, ["x"])
