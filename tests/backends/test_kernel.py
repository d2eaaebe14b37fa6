"""The kernel's own paths: both searches, every bitset width, and the native text."""

import pickle
import random
from array import array

import pytest

import allsat2
import formulas
from allsat2.plugin import Block, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.solver import KernelSolver
from allsat2_plugins.aii import engine
from harness import patterns
from oracles import assert_model_set, brute_force, holds_only_models, members, pysat_models

pytestmark = pytest.mark.kernel


def kernel_rows(clauses, num_vars, project=None, **settings):
    flat = allsat2.Formula(clauses).flat
    source = _kernel.TwoCnfSource(num_vars, flat, project, lambda: None, **settings)
    return [row for block in iter(source.next_block, None) for row in block.patterns()]


@pytest.mark.parametrize("bitset_limit", [0, 1, 3])
def test_the_search_on_adjacency_lists(bitset_limit):
    rng = random.Random(bitset_limit)
    for _ in range(500):
        clauses, num_vars = formulas.random_cnf(rng, 9, [2])
        project, _ = formulas.random_question(rng, num_vars)
        rows = kernel_rows(clauses, num_vars, project, bitset_limit=bitset_limit)
        assert members(rows) == brute_force(clauses, num_vars, project), (clauses, project)


@pytest.mark.parametrize("bitset_limit", [0, 4, 64])
def test_projection_through_many_hidden_variables(bitset_limit):
    rng = random.Random(bitset_limit)
    variables = range(1, 61)
    for _ in range(60):
        clauses = [[formulas.signed(rng, v) for v in rng.sample(variables, 2)] for _ in range(62)]
        project = rng.sample(variables, 9)
        rows = kernel_rows(clauses, 60, project, bitset_limit=bitset_limit)
        assert members(rows) == pysat_models(clauses, project)


@pytest.mark.parametrize("boundary", [64, 128, 256, 512, 1024, 2048])
@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_widths_around_each_word_boundary(boundary, offset):
    width = boundary + offset
    # A chain has no cycle and no forced value, so the search is exactly this wide.
    rows = kernel_rows(formulas.chain(width), width)
    assert members(rows) == ["1" * ones + "0" * (width - ones) for ones in range(width + 1)]


@pytest.mark.parametrize("num_vars", [70, 140, 270, 530])
def test_irregular_formulas_at_each_width(num_vars):
    clauses = formulas.narrow_2cnf(random.Random(num_vars), num_vars)
    assert_model_set(kernel_rows(clauses, num_vars), clauses)


def test_a_dense_graph_narrows_through_the_widths():
    rng = random.Random(3)
    clauses = [[-a, -b] for a in range(1, 141) for b in range(1, a) if rng.random() < 0.93]
    assert members(kernel_rows(clauses, 140)) == pysat_models(clauses, range(1, 141))


def test_the_portable_code_gives_the_same_rows():
    clauses = list(allsat2.generate(60, 2, 6, 5000, seed=2))
    rows = kernel_rows(clauses, 180)
    assert len(rows) > 1000
    assert kernel_rows(clauses, 180, portable=True) == rows


def test_doomed_elements_that_the_capped_probe_misses_are_still_found():
    # Each of many elements lies above two long chains, which clash at their far ends.
    length, many = 3000, 3000
    clauses = [*formulas.chain(length), *formulas.chain(length, length + 1), [-1, -(length + 1)]]
    for element in range(2 * length + 1, 2 * length + many + 1):
        clauses += [[-element, length], [-element, 2 * length]]
    assert sum(row.count for row in allsat2.solve(clauses)) == 2 * length + 1


def test_doomed_elements_cost_no_compression():
    clauses = [[-(v + 1), sign * v] for v in range(1, 10_000, 2) for sign in (1, -1)]
    assert patterns(allsat2.solve(clauses)) == ["20" * 5000]


def test_a_hidden_hub_costs_no_compression():
    size = 5000
    clauses = [[-v, size + 2] for v in range(1, size + 1)] + [[-(size + 2), size + 1]]
    rows = allsat2.solve(clauses, project=range(1, size + 2), limit=10)
    assert sorted(patterns(rows)) == ["0" * size + "0", "2" * size + "1"]


def test_a_random_formula_too_wide_for_bitsets_gives_only_models():
    rng = random.Random(1)
    variables = range(1, 6001)
    clauses = [[formulas.signed(rng, v) for v in rng.sample(variables, 2)] for _ in range(5000)]
    rows = patterns(allsat2.solve(clauses, limit=40))
    assert len(set(rows)) == 40
    assert all(holds_only_models(row, clauses) for row in rows)


@pytest.mark.parametrize("projection", [None, (), (1000, 7, 3, 12, 1, 2)])
def test_native_text_and_models_equal_the_python_ones(projection):
    clauses = [
        *formulas.path(12),
        *([formulas.signed(random.Random(v), v)] for v in range(13, 999)),
    ]
    formula = allsat2.Formula(clauses, 1000, projection=projection)
    (block,) = engine.rows(Problem(formula))
    block = pickle.loads(pickle.dumps(block))
    assert block.count() == Block.count(block)
    assert block.json_lines() == Block.json_lines(block)
    assert block.cube_lines() == Block.cube_lines(block)
    assert b"".join(block.model_lines()) == b"".join(Block.model_lines(block))
    native = [model for batch in block.model_batches() for model in batch]
    assert native == [model for row in block for model in row.models()]


def general_source(*formula):
    return _kernel.GeneralSource(*formula, KernelSolver(lambda: None), False, {})


@pytest.mark.parametrize("source", [_kernel.TwoCnfSource, general_source])
@pytest.mark.parametrize(
    ("num_vars", "literals", "projection"),
    [
        (2, [3, 0], None),
        (2, [-(2**31), 0], None),
        (2, [1], None),
        (-1, [], None),
        (2, [], [3]),
        (2, [], [0]),
        (2, [], [1, 1]),
    ],
)
def test_input_that_would_corrupt_memory_is_refused(source, num_vars, literals, projection):
    with pytest.raises(ValueError, match="variables"):
        source(num_vars, array("i", literals), projection, lambda: None)


def test_a_long_clause_is_refused():
    with pytest.raises(ValueError, match="not a 2-CNF"):
        kernel_rows([[1, 2, 3]], 3)


def test_the_preparation_can_be_stopped():
    def stop():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        _kernel.TwoCnfSource(100_000, allsat2.Formula(formulas.path(100_000)).flat, None, stop)
