"""Shards of different searches may overlap, so a shard says which search made it."""

import concurrent.futures
import hashlib
import io
import json
import random
import shutil
from pathlib import Path

import pytest

import allsat2
import formulas
from allsat2_conformance import verify
from allsat2_plugins.blocking import search
from harness import GENERAL, parse_row_file, patterns, run, text_of
from oracles import brute_force, members

CLAUSES = [[1, 2, 3], [-1, -2, 4], [3, -4, 5]]
# What the first release wrote for them.
OLD = [Path(__file__).with_name(f"first_release_shard_{i}.jsonl") for i in (1, 2)]


def write_shard(folder, index, clauses=CLAUSES):
    path = folder / f"new-{index}.jsonl"
    allsat2.solve_to_file(clauses, path, shard=(index, 2))
    return path


def test_shards_of_the_first_release_still_merge():
    assert members(patterns(allsat2.read_rows(*OLD))) == brute_force(CLAUSES, 5)
    assert verify(CLAUSES, *OLD) == []


def test_new_shards_merge_into_a_file_of_version_1(tmp_path):
    shards = [write_shard(tmp_path, index) for index in (1, 2)]
    header = parse_row_file(shards[0].read_text())[0]
    assert (header["version"], header["search"]) == (2, allsat2.read_rows(shards[1]).header.search)
    merged = run("convert", *shards).stdout
    assert parse_row_file(merged)[0] == parse_row_file(text_of(CLAUSES).decode())[0]
    assert members(patterns(allsat2.read_rows(io.StringIO(merged)))) == brute_force(CLAUSES, 5)


def test_a_search_that_has_not_changed_is_not_named(tmp_path):
    header = parse_row_file(write_shard(tmp_path, 1, formulas.path(5)).read_text())[0]
    assert (header["version"], "search" in header) == (1, False)


def test_shards_of_different_searches_are_refused(tmp_path, cnf_file, monkeypatch):
    first = write_shard(tmp_path, 1)
    monkeypatch.setattr(search, "_SEARCH", "a later one")
    for mixed in ([first, OLD[1]], [OLD[1], first], [first, write_shard(tmp_path, 2)]):
        with pytest.raises(allsat2.InputError, match="different searches"):
            allsat2.read_rows(*mixed)
        for command in (["convert"], ["verify", cnf_file(CLAUSES)]):
            done = run(*command, *mixed)
            assert done.returncode in (1, 2)
            assert "different searches" in done.stdout + done.stderr


def test_a_shard_of_another_search_is_neither_resumed_nor_reused(tmp_path):
    path = tmp_path / "shard-1-of-2.jsonl"
    shutil.copy(OLD[0], path)
    with pytest.raises(allsat2.InputError, match="another search"):
        allsat2.solve_to_file(CLAUSES, path, shard=(1, 2), resume=True)
    with pytest.raises(allsat2.InputError, match="another search"):
        allsat2.solve_to_file(CLAUSES, tmp_path, shards=2)
    assert path.read_bytes() == OLD[0].read_bytes()


def test_a_worker_with_another_search_is_refused(monkeypatch):
    def change_the_search():
        monkeypatch.setattr(search, "_SEARCH", "a later one")

    with (
        concurrent.futures.ThreadPoolExecutor(1, initializer=change_the_search) as executor,
        pytest.raises(allsat2.BackendError, match="another search"),
    ):
        list(allsat2.solve(GENERAL, executor=executor))


def test_the_rows_change_only_with_the_name_of_the_search():
    """If this fails, put the new digest here, and give `_SEARCH` a new name.

    It needs none if only the simplified formula has changed, whose fingerprint is in a shard's tag.
    """
    gates, _ = formulas.circuit(random.Random(3), 14, 70)
    questions = [
        (GENERAL, {}),
        (GENERAL, {"wildcards": True}),
        (formulas.queens(7), {}),
        (gates, {"project": range(1, 15)}),
        (formulas.disjoint_triples(400), {"limit": 50}),
        ([*formulas.path(90), [1, 40, 80]], {"limit": 500}),
    ]
    rows = [
        patterns(allsat2.solve(clauses, backend="blocking", **question))
        for clauses, question in questions
    ]
    digest = hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:12]
    assert (search._SEARCH, digest) == ("components-1", "9d68675f8927")
