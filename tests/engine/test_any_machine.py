"""Rows and samples do not depend on the machine, or their shards say that they do."""

import io
import json
import random
import sys
import types

import pysat
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
from allsat2_plugins._counters import prepared
from allsat2_plugins._native import memory, solver
from allsat2_plugins.sizes import engine as sizes
from harness import needs_posix, patterns, text_of

GRAPH = [[-a, -b] for a, b in (random.Random(v).sample(range(1, 91), 2) for v in range(260))]
GENERAL = formulas.random_3cnf(2, 50, 130)
CASES = {"2-CNF": (GRAPH, 3), "general": (GENERAL, 14)}


def outputs(clauses, size):
    space, saved = allsat2.compile(clauses), io.BytesIO()
    space.save(saved)
    return saved.getvalue(), space.sample(5, 1), text_of(clauses, size=size, limit=200)


@pytest.mark.parametrize("case", CASES)
def test_little_memory_changes_nothing(case, monkeypatch):
    expected = outputs(*CASES[case])
    # So small a machine would have a cache that is full at once.
    monkeypatch.setattr(memory, "memory_limit", lambda: 40_000)
    monkeypatch.setattr(memory, "_held_bytes", lambda: 0)
    for module in ("aii.engine", "_counters.prepared", "walker.engine", "_native.from_rows"):
        user = sys.modules[f"allsat2_plugins.{module}"]
        monkeypatch.setattr(user, "most_diagram_bytes", lambda is_a_try=False: 1 << 30)
    assert outputs(*CASES[case]) == expected


def test_the_processor_changes_nothing(monkeypatch):
    expected = outputs(*CASES["general"])
    monkeypatch.setitem(prepared.TUNING, "portable", 1)
    assert outputs(*CASES["general"]) == expected


@pytest.mark.parametrize("case", CASES)
def test_a_full_memory_ends_the_run_and_picks_no_other_method(case, monkeypatch):
    clauses, size = CASES[case]
    count = allsat2.count(clauses, size=size)
    monkeypatch.setattr(_tuning, "SECONDS_UNWATCHED", 0)
    monkeypatch.setattr(_tuning, "MOST_GROWTH", -1)
    for ask in (
        lambda: allsat2.sample(clauses, 1),
        lambda: list(allsat2.solve(clauses, size=size)),
    ):
        with pytest.raises(MemoryError) as caught:
            ask()
        assert "cache_mb" in caught.value.advice
    assert allsat2.count(clauses, size=size) == count  # A count may take another way.


def test_a_try_that_outgrows_its_own_room_gives_way(monkeypatch):
    clauses = formulas.path(30)
    expected = sorted(patterns(allsat2.solve(clauses, size=2)))
    monkeypatch.setattr(_tuning, "MOST_BYTES_IN_A_TRY", 0)
    rows = allsat2.solve(clauses, size=2, shard=(1, 1))
    with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
        assert (rows.header.search, sorted(patterns(rows))) == (sizes._SEARCH, expected)


def shard(index, clauses, **question):
    with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
        return io.BytesIO(text_of(clauses, shard=(index, 2), **question))


def no_compiling(monkeypatch):
    monkeypatch.setattr(sizes, "_compilers", lambda problem: [])


def another_strategy(monkeypatch):
    monkeypatch.setitem(prepared.TUNING, "strategy", 2)


def another_pysat(monkeypatch):
    monkeypatch.setattr(pysat, "__version__", "0.0")


@pytest.mark.parametrize(
    ("question", "change"),
    [
        ({"size": 6}, no_compiling),
        ({"size": 6}, another_strategy),
        ({"size": range(5, 9), "backend": "components"}, another_strategy),
        pytest.param({"only": "minimal"}, another_pysat, marks=needs_posix),
        pytest.param({"options": {"handoff": "off"}}, another_pysat, marks=needs_posix),
        ({"backend": "pivot", "project": range(1, 9)}, another_pysat),
    ],
)
def test_shards_merge_only_if_their_searches_are_the_same(question, change, monkeypatch):
    clauses = formulas.random_3cnf(1, 14, 25)
    merged = allsat2.read_rows(*(shard(index, clauses, **question) for index in (1, 2)))
    assert sorted(patterns(merged)) == sorted(patterns(allsat2.solve(clauses, **question)))
    first = shard(1, clauses, **question)
    change(monkeypatch)
    with pytest.raises(allsat2.InputError, match="different searches"):
        allsat2.read_rows(first, shard(2, clauses, **question))


@pytest.mark.parametrize("question", [{"only": "minimal"}, {"options": {"handoff": "off"}}])
def test_on_windows_rows_that_follow_minisat_have_no_shards(question, monkeypatch):
    monkeypatch.setattr(solver, "sys", types.SimpleNamespace(platform="win32"))
    with pytest.raises(allsat2.UnsupportedError, match="shards of this search could overlap"):
        allsat2.solve([[1, 2, 3]], shard=(1, 2), **question)
    assert allsat2.solve([[1, 2]], shard=(1, 2), only="minimal").header.search


def test_shards_of_a_selection_without_a_tag_open_with_a_warning(tmp_path):
    untagged = []
    for index in (1, 2):
        header, rest = shard(index, formulas.path(6), size=2).getvalue().split(b"\n", 1)
        record = {name: x for name, x in json.loads(header).items() if name != "search"}
        untagged.append(io.BytesIO(json.dumps(record, separators=",:").encode() + b"\n" + rest))
    with pytest.warns(allsat2.AllSatWarning, match="may overlap"):
        assert len(list(allsat2.read_rows(*untagged))) == 10
    path, whole = tmp_path / "cut", untagged[0].getvalue()
    path.write_bytes(b"".join(whole.splitlines(keepends=True)[:3]))
    with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
        allsat2.solve_to_file(formulas.path(6), path, size=2, shard=(1, 2), resume=True)
    assert path.read_bytes() == whole
