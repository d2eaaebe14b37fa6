"""Jobs, shards and executors change how rows are found, never which."""

import concurrent.futures
import io
import itertools
import json
import multiprocessing
import os
import random
import threading
import time

import psutil
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
from allsat2._engine import parallel
from allsat2._io import formats
from allsat2_conformance import verify
from allsat2_plugins._native import _kernel
from harness import GENERAL, POSET, parse_row_file, patterns, run, text_of
from oracles import fibonacci, grid_independent_sets

CASES = {
    "2-CNF": (POSET, {}),
    "wildcards": (POSET, {"wildcards": True}),
    "projected": (POSET, {"project": range(50, 5, -1)}),
    "wider than the bitsets": (formulas.chain(2300), {}),
    "general": (GENERAL, {}),
    "general projected": (GENERAL, {"project": range(1, 25), "wildcards": True}),
    "general, wider than a table": ([*formulas.chain(1100), [-3, 500, 1101], [-1101, -900, 2]], {}),
    "general, with hard branches": (formulas.random_3cnf(3, 150, 630), {}),
    "no models": ([[1], [-1]], {}),
    "no variables": ([], {}),
    "general without models": (formulas.pigeonhole(4), {}),
}
every_case = pytest.mark.parametrize(("clauses", "question"), CASES.values(), ids=CASES)
threaded = pytest.mark.threads


@threaded
@pytest.mark.kernel
@every_case
def test_the_output_is_the_same_for_any_jobs(clauses, question, monkeypatch):
    alone = text_of(clauses, **question)
    assert text_of(clauses, jobs=2, **question) == alone
    monkeypatch.setattr(_tuning, "MOST_OVERSHOOT", 0)
    with concurrent.futures.ThreadPoolExecutor(3) as executor:
        assert text_of(clauses, executor=executor, **question) == alone


@threaded
@pytest.mark.kernel
@pytest.mark.parametrize("format", ["jsonl", "cubes", "table", "models", "names", "csv", "json"])
@pytest.mark.parametrize("clauses", [formulas.path(17), formulas.random_3cnf(1, 17, 25)])
def test_jobs_make_the_text_themselves(clauses, format, monkeypatch):
    def written(jobs):
        text = io.BytesIO()
        return allsat2.write_rows(allsat2.solve(clauses, jobs=jobs), text, format), text.getvalue()

    alone, makers = written(1), set()
    pieces = formats.FORMATS[format].pieces

    def noting_the_thread(self, block):
        makers.add(threading.current_thread())
        return pieces(self, block)

    monkeypatch.setattr(formats.FORMATS[format], "pieces", noting_the_thread)
    assert written(2) == alone
    assert makers
    assert threading.current_thread() not in makers
    monkeypatch.setattr("allsat2._io.format._MOST_LITERALS_AHEAD", 200)
    assert written(2) == alone


@pytest.mark.kernel
@pytest.mark.parametrize("bitset_limit", [0, 3, 64])
def test_the_kernel_seeks_any_row_from_any_other(bitset_limit):
    rng = random.Random(bitset_limit)
    for _ in range(150):
        clauses, num_vars = formulas.random_cnf(rng, 11, [2])
        project, _ = formulas.random_question(rng, num_vars)
        flat = allsat2.Formula(clauses[: num_vars * 2 // 3]).flat
        source = _kernel.TwoCnfSource(
            num_vars, flat, project, lambda: None, rng.random() < 0.5, bitset_limit
        )
        rows = [row for block in iter(source.next_block, None) for row in block.patterns()]
        for at in rng.sample(range(len(rows)), min(4, len(rows))):
            assert source.seek(rng.choice(rows))
            assert source.seek(rows[at])
            assert source.next_block().patterns() == rows[at:]
        assert not source.seek("x" * num_vars)


@pytest.mark.kernel
@every_case
@pytest.mark.parametrize("shards", [1, 3])
def test_shards_are_disjoint_and_complete(clauses, question, shards):
    parts = [
        patterns(allsat2.solve(clauses, shard=(i + 1, shards), **question)) for i in range(shards)
    ]
    assert sorted(itertools.chain(*parts)) == sorted(patterns(allsat2.solve(clauses, **question)))
    assert patterns(allsat2.solve(clauses, shard=(1, shards), jobs=2, **question)) == parts[0]


def test_shards_of_a_lopsided_tree_are_of_like_size():
    formula = allsat2.generate(90, 1, 10, 6000, seed=1)
    sizes = [
        allsat2.write_rows(allsat2.solve(formula, shard=(i + 1, 8)), os.devnull).rows
        for i in range(8)
    ]
    assert max(sizes) < 1.5 * sum(sizes) / 8


def test_a_backend_that_cannot_split_says_so_and_still_shards():
    with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
        parts = [
            patterns(allsat2.solve(formulas.path(9), backend="pivot", shard=(i, 2))) for i in (1, 2)
        ]
    assert sorted(parts[0] + parts[1]) == sorted(
        patterns(allsat2.solve(formulas.path(9), backend="pivot"))
    )


def test_convert_merges_shards_and_verify_misses_none(cnf_file, tmp_path):
    path = cnf_file(formulas.path(22))
    assert run("solve", path, "--shards=3", "-j2", "-o", tmp_path / "out").returncode == 0
    files = sorted((tmp_path / "out").iterdir())
    assert files[1].read_text() == run("solve", path, "--shard=2/3").stdout
    header, _, summary = parse_row_file(run("convert", *files).stdout)
    assert ("shard" in header, summary["count"]) == (False, str(fibonacci(24)))
    assert run("verify", path, *files).returncode == 0
    lacking = run("verify", path, *files[1:])
    assert lacking.returncode == 1
    assert "shard 1 of 3 is missing" in lacking.stdout
    assert "no row holds" in lacking.stdout
    assert "shard 1 of 3 is missing" in run("convert", *files[1:]).stderr
    assert "both shard 1" in run("convert", files[0], *files).stderr
    assert run("solve", path, "--shard=0/3").returncode == 2


@threaded
@pytest.mark.kernel
def test_counts_and_samples_are_the_same_for_any_jobs():
    assert allsat2.count(formulas.grid(12, 12), jobs=4) == grid_independent_sets(12, 12)
    assert allsat2.count(formulas.boolean_lattice(6), jobs=2, options={"cache_mb": 0.5}) == 7828354
    assert allsat2.sample(POSET, 9000, 1, jobs=3) == allsat2.sample(POSET, 9000, 1)


@threaded
def test_a_slow_reader_holds_the_workers_back(monkeypatch):
    calls = []
    list_part = parallel._list_part
    monkeypatch.setattr(parallel, "_list_part", lambda *part: calls.append(1) or list_part(*part))
    threads_before = threading.active_count()
    with allsat2.solve(formulas.path(200), jobs=2) as rows:
        next(rows)
        time.sleep(0.5)
        assert 0 < len(calls) <= 9
    assert threading.active_count() <= threads_before


@threaded
@pytest.mark.kernel
def test_kernel_objects_from_several_threads():
    space = allsat2.compile(POSET)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert list(pool.map(space.sample, [500] * 8, [1] * 8)) == [space.sample(500, 1)] * 8

        inside, leave = threading.Event(), threading.Event()
        armed = []

        def check():
            if armed:
                inside.set()
                leave.wait()

        source = _kernel.TwoCnfSource(200, allsat2.Formula(formulas.path(200)).flat, None, check)
        armed.append(True)
        busy = pool.submit(source.next_block, None, 200)
        inside.wait()
        with pytest.raises(RuntimeError, match="another thread"):
            source.next_block()
        leave.set()
        assert busy.result()


def test_a_process_pool():
    with concurrent.futures.ProcessPoolExecutor(
        2, multiprocessing.get_context("spawn")
    ) as executor:
        assert text_of(GENERAL, executor=executor) == text_of(GENERAL)
        for clauses, project in (
            (POSET, range(1, 50)),
            (formulas.path(3), None),
            ([[1], [-1]], None),
        ):
            assert allsat2.count(clauses, project, executor=executor) == allsat2.count(
                clauses, project
            )


@pytest.mark.filterwarnings("ignore")
def test_a_dask_cluster_that_loses_a_worker(cnf_file, tmp_path):
    from distributed import Client, LocalCluster

    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    settings |= dict.fromkeys(["dashboard_address", "worker_dashboard_address"], "127.0.0.1:0")
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        ports = [port for process in family for port in process.net_connections("tcp")]
        assert {port.laddr.ip for port in ports if port.status == "LISTEN"} == {"127.0.0.1"}

        clauses = formulas.path(42)
        rows = allsat2.solve(clauses, executor=client)
        found = patterns(itertools.islice(rows, 2000))
        psutil.Process(next(iter(client.run(os.getpid).values()))).kill()
        assert found + patterns(rows) == patterns(allsat2.solve(clauses))

        summary = allsat2.solve_to_file(POSET, tmp_path / "out", shards=4, executor=client)
        assert summary.count == allsat2.count(POSET)
        assert verify(POSET, *(tmp_path / "out").iterdir()) == []

        address = f"--dask={cluster.scheduler_address}"
        assert run("solve", cnf_file(POSET), address).stdout.encode() == text_of(POSET)
        done = run("count", cnf_file(POSET), address, "--format=json")
        assert json.loads(done.stdout)["count"] == str(summary.count)
