"""Counts by size, and the models of some sizes."""

import io
import itertools
import math
import random

import pytest

import allsat2
import formulas
import routes
from allsat2 import AllSatWarning, InputError, TimeLimitError, graphs
from allsat2._types.block import RowList
from allsat2.plugin import PatternList, RowDiagram
from harness import check_space, parse_row_file, patterns, random_wildcard_row, text_of
from oracles import as_bits, brute_force, gaussian_binomial, looks_uniform, members, selected

pytestmark = pytest.mark.kernel


def test_selections_against_brute_force(route):
    for case in routes.random_cases(route, 60):
        models, columns = case.models, case.columns
        assert case.ask(route, allsat2.count) == len(models)
        drawn = case.ask(route, allsat2.sample, len(models), 1, distinct=True)
        assert sorted(map(as_bits, drawn)) == models
        space = case.ask(route, allsat2.compile)
        check_space(space, models, columns)
        sizes = [model.count("1") for model in models]
        assert space.size_counts() == list(map(sizes.count, range(len(columns) + 1)))
        if route in ("components", "stranger") and set(case.selection.values()) == {None}:
            continue  # They list no rows of their own.
        assert sorted(map(as_bits, case.ask(route, allsat2.enum_models))) == models
        if route not in ("rows", "wildcards"):
            assert members(patterns(case.ask(route, allsat2.solve))) == models


@pytest.mark.filterwarnings("ignore:this assumes afterwards")
def test_a_selected_space_is_asked_about_its_own_models(route):
    for case in routes.random_cases(f"again {route}", 40):
        space, columns = case.ask(route, allsat2.compile), case.columns
        at = case.rng.randrange(len(columns)) if columns else None
        assumed = [] if at is None else [columns[at]]
        models = [model for model in case.models if at is None or model[at] == "1"]
        check_space(space.given(assumed), models, columns)
        later = formulas.random_selection(case.rng, len(columns))
        expected = selected(models, **later)
        for source in (space, routes.saved(space)):
            assert (
                sorted(map(as_bits, allsat2.enum_models(source, None, assumed, **later)))
                == expected
            )
        assert allsat2.count(space.given(assumed), **later) == len(expected)
        try:
            rows = allsat2.solve(space, assumptions=assumed, **later)
        except InputError:
            assert route in ("rows", "wildcards") or any(
                x is not None for x in case.selection.values()
            )
            continue
        header = rows.header
        assert members(patterns(rows)) == expected
        whole = brute_force(case.clauses, header.num_vars, columns, header.assumptions)
        assert selected(whole, header.only, header.size) == expected


def test_the_independence_polynomials_of_paths_and_cycles():
    for n in (3, 10, 301):
        sizes = range(n + 1)
        edges = list(itertools.pairwise(range(n)))
        assert graphs.independent_sets(edges).size_counts() == [
            math.comb(n - k + 1, k) for k in sizes
        ]
        of_a_cycle = [n * math.comb(n - k, k) // (n - k) if k < n else 0 for k in sizes]
        assert graphs.independent_sets([*edges, (0, n - 1)]).size_counts() == of_a_cycle
        assert graphs.vertex_covers([*edges, (0, n - 1)]).size_counts() == of_a_cycle[::-1]


@pytest.mark.parametrize(("a", "b"), [(1, 5), (4, 4), (7, 12), (40, 40)])
def test_the_ideals_of_a_grid_by_size_are_a_gaussian_binomial(a, b):
    space = allsat2.compile(formulas.box(a, b, 1))
    assert space.size_counts() == gaussian_binomial(a + b, a)


def test_one_size_of_a_long_path():
    space = allsat2.compile(formulas.path(2000), size=500)
    assert allsat2.count(formulas.path(2000), size=500) == space.count == math.comb(1501, 500)
    for model in space.sample(3, seed=1):
        assert sum(x > 0 for x in model) == 500
        assert space[space.index(model)] == model


def test_the_work_follows_the_output():
    n = 3000
    assert sum(1 for _ in allsat2.solve([], num_vars=n, size=n - 1)) == n
    assert allsat2.count([], num_vars=100_000, size=2) == math.comb(100_000, 2)
    assert len(list(allsat2.enum_models(formulas.path(201), size=101))) == 1
    assert patterns(allsat2.solve([], num_vars=n, size=range(10**30))) == ["2" * n]
    rows = list(allsat2.solve([], num_vars=200, size=range(1, 201)))
    assert (len(rows), sum(row.count for row in rows)) == (200, 2**200 - 1)


def test_a_sample_of_some_sizes_is_uniform():
    clauses = formulas.random_3cnf(3, 7, 9)
    expected = selected(brute_force(clauses, 7), size=range(2, 4))
    models = allsat2.sample(clauses, 4000, 1, size=range(2, 4), num_vars=7)
    assert looks_uniform(map(as_bits, models), expected)
    assert allsat2.compile(clauses, num_vars=7).sample(4000, 1, size=range(2, 4)) == models


def _space_of(diagram, width):
    header = allsat2.Header(num_vars=width, backend="test", formula_sha256="0" * 64)
    return allsat2.Space(diagram, header, {})


def test_any_wildcards_are_walked_without_expanding_them():
    rng = random.Random(0)
    for _ in range(150):
        row, clauses = random_wildcard_row(rng, 9)
        block = RowList([row], None)
        space = allsat2.load(routes.saved(_space_of(RowDiagram([block], None), 9)))
        assert sorted(map(as_bits, space)) == brute_force(clauses, 9)
    pairs = [[-v, v + 1] for v in range(1, 200, 2)]
    assert allsat2.count(allsat2.solve(pairs, wildcards=True), size=2) == 100 + math.comb(100, 2)


def test_a_strangers_diagram_is_taken_by_rows():
    clauses = [[1, 2, -3], [-2, 5], [3, 4, 6, -7]]
    models = brute_force(clauses, 11)
    sizes = [model.count("1") for model in models]
    space = _space_of(routes.ListDiagram(models, None, 11), 11)
    assert space.size_counts() == list(map(sizes.count, range(12)))


def test_rows_that_no_position_splits():
    block = PatternList(["012", "201", "120"], None)
    space = allsat2.load(routes.saved(_space_of(RowDiagram([block], None), 3)))
    check_space(space, members(block.patterns()), [1, 2, 3])
    assert space.size_counts() == [0, 3, 3, 0]


def test_the_header_records_the_selection():
    text = text_of([[1, 2], [2, 3]], size=range(1, 3), only="minimal")
    header, _, _ = parse_row_file(text.decode())
    assert (header["version"], header["only"]) == (3, "minimal")
    assert header["size"] == {"least": 1, "most": 2}
    read = allsat2.read_rows(io.BytesIO(text)).header
    assert (read.only, read.size) == ("minimal", range(1, 3))
    for old, new in [(b'"least":1', b'"least":3'), (b'"version":3', b'"version":2')]:
        with pytest.raises(InputError, match="line 1"):
            allsat2.read_rows(io.BytesIO(text.replace(old, new)))


@pytest.mark.parametrize("selection", [{"size": range(3, 5)}, {"only": "maximal"}])
def test_shards_and_resuming(selection, tmp_path):
    clauses, path = formulas.path(14), tmp_path / "rows"
    whole = text_of(clauses, **selection)
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.warns(AllSatWarning, match="cannot split"):
        allsat2.solve_to_file(clauses, path, resume=True, **selection)
    assert path.read_bytes() == whole
    with pytest.raises(InputError, match="other options"):
        allsat2.solve_to_file(clauses, path, resume=True)
    with pytest.warns(AllSatWarning, match="cannot split"):
        rows = [r for i in (1, 2, 3) for r in allsat2.solve(clauses, shard=(i, 3), **selection)]
    assert members(patterns(rows)) == selected(brute_force(clauses, 14), **selection)


def test_a_long_walk_heeds_the_time_out():
    with pytest.raises(TimeLimitError):
        allsat2.count([], num_vars=300_000, size=150_000, timeout=0.5)


@pytest.mark.parametrize(
    "selection",
    [{"size": x} for x in (-1, 1.0, True, "2", (1, 2), range(0), range(0, 9, 2), range(-1, 3))]
    + [{"only": x} for x in ("least", True, ["minimal"])],
)
def test_bad_selections(selection):
    for ask in (allsat2.solve, allsat2.count, allsat2.enum_models, allsat2.compile):
        with pytest.raises(InputError, match=next(iter(selection))):
            ask([[1]], **selection)
