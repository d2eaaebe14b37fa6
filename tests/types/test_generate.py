from collections import Counter

import pytest

import allsat2
from harness import run


def test_the_recipe():
    formula = allsat2.generate(6, 3, 2, 40, seed=1)
    covers = {(-a, b) for a, b in formula if b > 0}
    edges = {frozenset(clause) for clause in formula if max(clause) < 0}
    assert (formula.num_vars, len(formula)) == (24, 18 * 2 + 40)
    assert Counter(upper for upper, _ in covers) == dict.fromkeys(range(7, 25), 2)
    assert all((upper - 1) // 6 == (lower - 1) // 6 + 1 for upper, lower in covers)
    assert [len(edge) for edge in edges] == [2] * 40


def test_every_pair_can_be_an_edge():
    pairs = [[-a, -b] for a in range(1, 31) for b in range(a + 1, 31)]
    assert sorted(allsat2.generate(30, 0, 0, 435)) == sorted(pairs)


def test_the_seed_decides():
    assert allsat2.generate(6, 3, 2, 9, seed=1) == allsat2.generate(6, 3, 2, 9, seed=1)
    assert allsat2.generate(6, 3, 2, 9, seed=1) != allsat2.generate(6, 3, 2, 9, seed=2)


@pytest.mark.parametrize(
    ("sizes", "message"),
    [((2, 1, 3), "3 lower covers"), ((2, 1, 1, 7), "at most 6 edges"), ((10**9, 1, 1), "large")],
)
def test_impossible_sizes(sizes, message):
    done = run("generate", *sizes)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_command_writes_the_same_formula(tmp_path):
    assert run("generate", 6, 3, 2, 9, "--seed", 4, "-o", tmp_path / "a.cnf").returncode == 0
    assert allsat2.read_dimacs(tmp_path / "a.cnf") == allsat2.generate(6, 3, 2, 9, seed=4)
