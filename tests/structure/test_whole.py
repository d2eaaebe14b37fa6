"""Parities and bounds stay whole, and become the clauses that they always were."""

import copy
import io
import itertools
import math
import pickle
import random
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from pysat.formula import CNFPlus

import allsat2
from allsat2._types.gates import encodings, sums
from allsat2.plugin import Bound, Circuit, Constraints, formula_of
from allsat2_conformance import verify
from harness import patterns, run
from oracles import as_bits, members
from structured import dense_parities, xor_lines

pytestmark = pytest.mark.kernel

RELEASED = Path(__file__).with_name("released.cnf")
HALF_OF_60 = f"p cnf+ 60 1\n{' '.join(map(str, range(1, 61)))} <= 30\n"


def read(text, *format, **more):
    return allsat2.read(io.StringIO(text), *format, **more)


@pytest.fixture
def no_encoding(monkeypatch):
    for module, name in ((encodings, "_at_most"), (encodings, "_parity"), (sums, "_diagram")):
        monkeypatch.setattr(module, name, None)


def released_models():
    def holds(x):
        is_odd = (sum(x[:5]) + 1 - x[5]) % 2
        return (x[0] or not x[1] or x[2]) and is_odd and sum(x[3:10]) <= 3 <= 1 + sum(x[:3] + x[9:])

    return ["".join(map(str, x)) for x in itertools.product((0, 1), repeat=12) if holds(x)]


class TestWhatAReleaseHasStored:
    def test_its_rows_verify_and_resume(self, tmp_path):
        rows = shutil.copy(RELEASED.with_name("released_rows.jsonl"), tmp_path)
        assert allsat2.solve_to_file(RELEASED, rows, resume=True).complete
        assert verify(RELEASED, rows) == []
        assert members(patterns(allsat2.read_rows(rows))) == released_models()

    def test_its_space_is_that_of_todays_formula(self):
        space = RELEASED.with_name("released.space")
        assert sorted(map(as_bits, allsat2.load(space))) == released_models()
        assert allsat2.solve(space).header.formula_sha256 == allsat2.read(RELEASED).sha256

    def test_a_new_space_has_the_same_hash(self, tmp_path):
        allsat2.compile(RELEASED).save(tmp_path / "new.space")
        headers = [
            allsat2.solve(path, size=3).header
            for path in (tmp_path / "new.space", RELEASED.with_name("released.space"))
        ]
        assert len({(header.formula_sha256, header.num_vars) for header in headers}) == 1


@pytest.mark.usefixtures("no_encoding")
class TestWithoutClauses:
    def test_a_bound(self):
        formula, count = read(HALF_OF_60), sum(math.comb(60, k) for k in range(31))
        assert allsat2.count(formula) == allsat2.compile(formula).count == count
        assert allsat2.count(formula, num_vars=62, names={1: "a"}) == 4 * count
        assert allsat2.count(formula, size=30) == allsat2.count(formula, only="maximal")
        assert allsat2.count(formula, project=range(1, 32)) == 2**31 - 1
        assert allsat2.count(formula, weights={1: 0}) == allsat2.count(formula, assumptions=[-1])
        assert sum(x > 0 for x in allsat2.best(formula, maximize=True)[0]) == 30
        assert all(sum(x > 0 for x in model) <= 30 for model in allsat2.sample(formula, 50))

    def test_a_bound_with_a_rule(self):
        expected = sum(math.comb(57, k) for k in range(28))
        assert allsat2.count(read(HALF_OF_60, rules="1 & 2 & 3")) == expected

    def test_a_bound_from_pysat(self):
        cnf = CNFPlus()
        cnf.append([list(range(1, 201)), 100], is_atmost=True)
        assert allsat2.count(cnf) == sum(math.comb(200, k) for k in range(101))

    @pytest.mark.parametrize(
        ("relation", "totals"),
        [("<=", slice(701)), (">", slice(701, None)), ("=", slice(700, 701))],
    )
    def test_a_sum_of_prices(self, relation, totals):
        prices = random.Random(1).sample(range(1, 99), 40)
        ways = [1]
        for price in prices:
            ways = list(map(sum, itertools.zip_longest(ways, [0] * price + ways, fillvalue=0)))
        terms = " ".join(f"+{price} x{v}" for v, price in enumerate(prices, 1))
        assert allsat2.count(read(f"{terms} {relation} 700 ;", "opb")) == sum(ways[totals])

    def test_dense_parities_with_a_few_clauses(self):
        parities = dense_parities(random.Random(1), 150, 300)
        formula = read(xor_lines(parities, 300, [[298, 299, 300]]))
        assert allsat2.count(formula) == 7 * 2**147
        assert allsat2.count(formula, project=range(1, 100)) == 2**99
        samples = allsat2.sample(formula, 100, seed=1)
        assert len(set(map(tuple, samples))) == 100
        assert all(len({*model} & {*parity}) % 2 for model in samples for parity in parities)


def test_rows_of_dense_parities_come_at_once():
    parities = dense_parities(random.Random(2), 60, 70)
    rows = allsat2.solve(read(xor_lines(parities, 72)))
    listed = patterns(rows)
    assert len(set(listed)) == len(listed) == 2**10
    assert {pattern[70:] for pattern in listed} == {"22"}
    for pattern in listed:
        assert all(sum(pattern[abs(x) - 1] == "01"[x > 0] for x in one) % 2 for one in parities)


def test_shards_of_gauss_make_the_whole(tmp_path):
    formula = read(xor_lines(dense_parities(random.Random(3), 8, 16), 16, [[14, 15, 16]]))
    paths = [tmp_path / f"{index}.jsonl" for index in (1, 2)]
    for index, path in enumerate(paths, 1):
        with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
            allsat2.solve_to_file(formula, path, shard=(index, 2), backend="gauss")
    assert verify(formula, *paths) == []


def test_parities_are_found_in_their_clauses():
    formula = read(xor_lines(dense_parities(random.Random(4), 20, 40), 40))
    done = run("count", "-", "--format=json", stdin=formula.to_dimacs())
    assert f'"count":"{2**20}","backend":"gauss"' in done.stdout


def test_a_formula_shows_its_constraints():
    clauses, parities, bounds = allsat2.read(RELEASED).constraints
    assert (list(clauses), clauses.projection) == ([[1, -2, 3]], tuple(range(1, 13)))
    assert parities == ((1, 2, 3, 4, 5, -6),)
    assert bounds == (
        Bound((-4, -5, -6, -7, -8, -9, -10), (1,) * 7, 4),
        Bound((1, 2, 3, 10, 11, 12), (1,) * 6, 2),
    )
    again = formula_of(Constraints(clauses, parities, bounds))
    assert sorted(map(as_bits, allsat2.enum_models(again))) == released_models()
    assert allsat2.Formula([[1]]).constraints is None


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_is_equal_and_stays_whole(copied):
    formula = allsat2.read(RELEASED)
    twin = copied(formula)
    assert (twin, twin.constraints, hash(twin)) == (formula, formula.constraints, hash(formula))
    assert allsat2.count(twin, assumptions=[1]) == sum(x[0] == "1" for x in released_models())
    assert b"_Deferred" not in pickle.dumps(formula)


def test_a_circuit_may_grow_after_it_has_given_a_formula():
    circuit = Circuit()
    wires = [circuit.input(name) for name in range(12)]
    formula = circuit.formula(circuit.at_least(wires, 5))
    circuit.require([[circuit.input("late")], [-wires[0]]])
    expected = sum(math.comb(12, k) for k in range(5, 13))
    assert [allsat2.count(formula, backend=x) for x in ("obdd", "components")] == [expected] * 2


@pytest.mark.parametrize("seed", range(30))
def test_sums_anywhere_in_a_circuit(seed):
    rng, circuit = random.Random(seed), Circuit()
    points = list(itertools.product((False, True), repeat=10))
    truth = {circuit.input(at): [point[at] for point in points] for at in range(10)}
    truth |= {-wire: [not x for x in table] for wire, table in truth.items()}
    inputs, made = list(truth), []
    for _ in range(3):
        wires = [rng.choice([x, -x]) for x in inputs[:10]] + made[: rng.randint(0, 1)]
        weights, least = [rng.randint(1, 6) for _ in wires], rng.randint(10, 25)
        made.append(wire := circuit.at_least(wires, least, weights))
        rows = zip(*map(truth.get, wires), strict=True)
        truth[wire] = [sum(itertools.compress(weights, row)) >= least for row in rows]
        truth[-wire] = [not x for x in truth[wire]]
    first, second, third = (rng.choice([x, x, -x]) for x in made)
    formula = circuit.formula(circuit.all_of([first, circuit.any_of([second, third])]))
    tables = zip(truth[first], truth[second], truth[third], strict=True)
    expected = sum(a and (b or c) for a, b, c in tables)
    assert [allsat2.count(formula, backend=x) for x in ("obdd", "components")] == [expected] * 2


def test_a_bound_too_large_for_clauses_is_still_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("allsat2._support.memory.memory_limit", lambda: 100_000)
    formula = read(HALF_OF_60)
    assert allsat2.count(formula, weights=dict.fromkeys(range(1, 61), Fraction(0))) == 1
    with pytest.raises(allsat2.InputError, match="line 2: the clauses for the bounds would take"):
        formula.to_dimacs()
