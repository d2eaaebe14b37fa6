"""A compiled formula. That its numbering is a bijection is what makes sampling exactly uniform."""

import random

import pytest

import allsat2
import formulas
import oracles
from allsat2 import InputError, TooFewModelsError
from harness import check_space, require
from oracles import brute_force

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize(
    ("backend", "widths", "cases"),
    [("aii", [1] + [2] * 30, 150), ("blocking", [2, 3, 4], 60), ("d4", [1] + [2, 3, 3, 4] * 5, 25)],
)
def test_every_query_against_brute_force(backend, widths, cases):
    require(backend)
    rng = random.Random(2)
    for _ in range(cases):
        clauses, num_vars = formulas.random_cnf(rng, 8, widths)
        project, assumptions = formulas.random_question(rng, num_vars)
        columns = list(range(1, num_vars + 1)) if project is None else project
        space = allsat2.compile(clauses, project, assumptions, backend, num_vars=num_vars)
        for _ in range(3):
            check_space(space, brute_force(clauses, num_vars, project, assumptions), columns)
            more = [formulas.signed(rng, v) for v in rng.choices(columns, k=min(2, len(columns)))]
            space, assumptions = space.given(more), assumptions + more


def large_cases():
    rng = random.Random(3)
    star_of_pairs = [[-1, -v] for v in range(2, 400, 2)] + [[v, v + 1] for v in range(2, 400, 2)]
    return {
        "grid": formulas.disguised(rng, formulas.grid(40, 6), 240),
        "tree": formulas.random_tree(rng, 3000),
        "many parts": [[v, v + 1] for v in range(1, 2000, 3)],
        "star of pairs": star_of_pairs,
        "layers": list(allsat2.generate(12, 14, 3, 10, seed=1)),
        "general": [[v, -(v + 1), v + 2] for v in range(1, 300)],
    }


@pytest.mark.parametrize("name", large_cases())
def test_numbers_of_many_words(name):
    clauses = large_cases()[name]
    space = allsat2.compile(clauses)
    rng = random.Random(4)
    # Runs of equal bits bring out the rare steps of long division.
    ranks = [0, space.count - 1, *(rng.randrange(space.count) for _ in range(20))]
    ranks += [
        (1 << bits) - offset
        for bits in range(1, space.count.bit_length() - 1, 61)
        for offset in (0, 1)
    ]
    for rank in ranks:
        model = space[rank]
        assert all(not set(model).isdisjoint(clause) for clause in clauses[:300])
        assert space.index(model) == rank
    true_counts = space.true_counts()
    for variable in rng.sample(space.variables, 3):
        expected = allsat2.count(clauses, assumptions=[variable])
        assert true_counts[variable] == space.given([variable]).count == expected
        assert space.given([-variable]).count == space.count - expected


def test_the_marginals_of_a_path():
    fibonacci = oracles.fibonacci
    assert allsat2.compile(formulas.path(300)).true_counts() == {
        v: fibonacci(v) * fibonacci(301 - v) for v in range(1, 301)
    }


def test_indexing_like_a_list():
    space = allsat2.compile([[1, 2]])
    assert space[-1] == space[2]
    for index in (3, -4):
        with pytest.raises(IndexError):
            space[index]
    with pytest.raises(ValueError, match="not a model"):
        space.index([-1, -2])
    with pytest.raises(InputError, match="variable 2"):
        space.index([1])


def test_a_space_without_models():
    space = allsat2.compile([[1], [-1]])
    assert (space.count, list(space), bool(space)) == (0, [], False)
    for query in (space.marginals, space.backbone, space.sample):
        with pytest.raises(TooFewModelsError, match="no models"):
            query()


def test_a_hidden_variable_cannot_be_given():
    with pytest.raises(InputError, match="projected away"):
        allsat2.compile([[1, 2]], project=[1]).given([2])
