"""Every route to a sample is uniform, repeatable and of the size that was asked for."""

import dataclasses
import io
import itertools
import random
import tracemalloc

import numpy
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
from allsat2 import InputError, TooFewModelsError
from allsat2._types.block import RowList
from allsat2.plugin import Draw
from allsat2_plugins.sampler import engine
from harness import require, text_of
from oracles import as_bits, brute_force, looks_uniform

pytestmark = pytest.mark.kernel

# Rows of very different sizes, so that a bias towards small ones shows.
LOPSIDED = [[-1, -v] for v in range(2, 7)] + [[-2, 3]]
GENERAL = [*LOPSIDED, [4, 5, 6, 1]]


def row_file(clauses, **arguments):
    text = io.StringIO()
    allsat2.write_rows(allsat2.solve(clauses, **arguments), text)
    return text.getvalue()


ROUTES = {
    "aii": (LOPSIDED, lambda clauses, *a, **k: allsat2.sample(clauses, *a, **k)),
    "d4": (GENERAL, lambda clauses, *a, **k: allsat2.sample(clauses, *a, **k)),
    "sampler": (
        LOPSIDED,
        lambda clauses, *a, **k: allsat2.sample(clauses, *a, **k, backend="sampler"),
    ),
    "rows": (
        GENERAL,
        lambda clauses, *a, **k: allsat2.sample(clauses, *a, **k, backend="blocking"),
    ),
    "space": (LOPSIDED, lambda clauses, *a, **k: allsat2.sample(allsat2.compile(clauses), *a, **k)),
    "stream": (LOPSIDED, lambda clauses, *a, **k: allsat2.sample(allsat2.solve(clauses), *a, **k)),
    "file": (
        GENERAL,
        lambda clauses, *a, **k: allsat2.sample(io.StringIO(row_file(clauses)), *a, **k),
    ),
}
every_route = pytest.mark.parametrize(("clauses", "sample"), ROUTES.values(), ids=ROUTES)


@every_route
@pytest.mark.parametrize("assumptions", [[], [-4]])
def test_uniform_and_repeatable(clauses, sample, assumptions):
    models = sample(clauses, 6000, 1, assumptions=assumptions)
    assert len(models) == 6000
    assert looks_uniform(map(as_bits, models), brute_force(clauses, 6, None, assumptions))
    assert sample(clauses, 6000, 1, assumptions=assumptions) == models != sample(clauses, 6000, 2)


@pytest.mark.parametrize("backend", ["aii", "d4", "blocking"])
def test_a_projected_sample_is_uniform_on_the_projection(backend):
    require(backend)
    models = allsat2.sample(LOPSIDED, 3000, 1, project=[3, 1], backend=backend)
    assert looks_uniform(map(as_bits, models), brute_force(LOPSIDED, 6, [3, 1]))


def test_the_test_fails_for_a_sampler_that_picks_rows_evenly():
    rng = random.Random(1)
    rows = [list(row.models()) for row in allsat2.solve(LOPSIDED)]
    draws = [as_bits(rng.choice(rng.choice(rows))) for _ in range(6000)]
    assert not looks_uniform(draws, brute_force(LOPSIDED, 6))


@every_route
def test_distinct(clauses, sample):
    expected = brute_force(clauses, 6)
    assert sorted(map(as_bits, sample(clauses, len(expected), 1, distinct=True))) == expected
    with pytest.raises(TooFewModelsError, match=f"only {len(expected)}"):
        sample(clauses, len(expected) + 1, 1, distinct=True)


@every_route
def test_no_models(clauses, sample):
    with pytest.raises(TooFewModelsError, match="no models"):
        sample([*clauses, [1], [2]], 1)
    assert sample(clauses, 0) == []


@pytest.mark.parametrize("distinct", [False, True])
def test_pairs_are_uniform_across_the_stretches_of_one_pass(distinct, monkeypatch):
    monkeypatch.setattr(_tuning, "SAMPLES_IN_A_STRETCH", 1)
    rows = [allsat2.Row(pattern) for pattern in ("000", "001", "100", "110", "012")]
    models = ["000", "001", "100", "110", "010", "011"]
    draw = dataclasses.replace(Draw.of(2, 0, distinct, 3), batch_size=1)
    pairs = []
    for _ in range(3000):
        blocks = engine.draw_from_rows(
            [RowList(rows[:3], None), RowList(rows[3:], None)], None, draw
        )
        pairs.append(tuple(pattern for block in blocks for pattern in block.patterns()))
    outcomes = itertools.permutations(models, 2) if distinct else itertools.product(models, models)
    assert looks_uniform(pairs, list(outcomes))


def test_distinct_pairs_from_a_diagram_are_uniform():
    space = allsat2.compile(formulas.path(3))
    pairs = [tuple(map(as_bits, space.sample(2, seed, distinct=True))) for seed in range(2000)]
    assert looks_uniform(pairs, list(itertools.permutations(brute_force(formulas.path(3), 3), 2)))


def test_a_huge_space_is_uniform_in_its_first_and_last_variables():
    models = allsat2.sample([[v, v + 1] for v in range(1, 400, 2)], 3000, seed=1)
    ends = [as_bits(model[:2] + model[-2:]) for model in models]
    assert looks_uniform(ends, brute_force([[1, 2], [3, 4]], 4))


def test_memory_follows_the_sample_and_not_the_file(tmp_path):
    peaks = []
    for limit in (10_000, 10_000, 40_000):
        allsat2.write_rows(allsat2.solve(formulas.path(60), limit=limit), tmp_path / "rows")
        tracemalloc.start()
        with pytest.warns(allsat2.AllSatWarning, match="incomplete"):
            assert len(allsat2.sample(tmp_path / "rows", 10, accept_incomplete=True)) == 10
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (row_file(LOPSIDED, limit=1), r"incomplete \(limit\)"),
        (row_file(LOPSIDED).rpartition('{"type":"summary"')[0], r"incomplete \(truncated\)"),
        (row_file(LOPSIDED).replace("}", ',"shard":{"index":1,"of":2}}', 1), "only shard 1 of 2"),
    ],
    ids=["limit", "truncated", "shard"],
)
def test_rows_that_would_bias_the_sample_need_consent(text, message, recwarn):
    with pytest.raises(InputError, match=f"{message}.*--accept-incomplete"):
        allsat2.sample(io.StringIO(text), 5)
    assert len(allsat2.sample(io.StringIO(text), 5, accept_incomplete=True)) == 5


def test_rows_cannot_be_projected_afterwards():
    with pytest.raises(InputError, match="project the formula"):
        allsat2.sample(allsat2.solve(LOPSIDED), 1, project=[1])


def as_models(arrays, batch_size):
    assert all(array.dtype == bool and array.flags.writeable for array in arrays)
    assert {len(array) for array in arrays[:-1]} <= {batch_size}
    assert 0 < len(arrays[-1]) <= batch_size
    return ["".join("01"[bit] for bit in line) for line in numpy.concatenate(arrays).tolist()]


@pytest.mark.parametrize("batch_size", [1, 7, 100_000])
@pytest.mark.parametrize(
    "question", [{}, {"project": [9, 2]}, {"project": []}, {"backend": "aii-paper"}], ids=str
)
def test_arrays_hold_the_same_models(batch_size, question):
    clauses = formulas.path(12)
    arrays = list(allsat2.model_arrays(clauses, batch_size=batch_size, **question))
    assert as_models(arrays, batch_size) == [
        *map(as_bits, allsat2.enum_models(clauses, **question))
    ]
    arrays = list(allsat2.sample_arrays(clauses, 50, 3, batch_size=batch_size, **question))
    assert as_models(arrays, batch_size) == [
        *map(as_bits, allsat2.sample(clauses, 50, 3, **question))
    ]


def test_arrays_of_a_space():
    space = allsat2.compile(formulas.path(20))
    assert as_models(list(allsat2.model_arrays(space)), 4096) == list(map(as_bits, space))


@pytest.mark.parametrize("distinct", [False, True])
@pytest.mark.parametrize("wildcards", [False, True])
def test_a_sample_of_rows_does_not_depend_on_their_blocks(wildcards, distinct):
    clauses = formulas.path(37)
    sources = [allsat2.solve(clauses, wildcards=wildcards, jobs=jobs) for jobs in (1, 2, 3)]
    sources.append(io.BytesIO(text_of(clauses, wildcards=wildcards)))
    first, *others = (allsat2.sample(rows, 50, 1, distinct=distinct) for rows in sources)
    assert others == [first] * 3
