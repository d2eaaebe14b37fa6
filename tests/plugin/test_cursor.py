"""A stranger's cursor gives jobs, shards and resuming; a wrong one is caught."""

import importlib
import itertools
import types

import pytest

import allsat2
import formulas
from allsat2 import BackendError
from harness import EXAMPLES, parse_row_file, patterns, run, text_of
from oracles import brute_force

CLAUSES = formulas.random_3cnf(1, 13, 9)
MODELS = brute_force(CLAUSES, 13)
EXAMPLE = (EXAMPLES / "plugin" / "allsat2_truth_table.py").read_text()


@pytest.fixture
def solve(plugin_env, cnf_file):
    """The command on the example plugin. A backend that did not split would warn."""
    env, path = plugin_env("allsat2_truth_table", EXAMPLE), cnf_file(CLAUSES, 13)

    def solve(*arguments):
        done = run("solve", path, "--backend=truth-table", *arguments, env=env)
        assert (done.returncode, "warning" in done.stderr) == (0, False), done.stderr
        return done.stdout

    return solve


def patterns_in(text):
    return [row["pattern"] for row in parse_row_file(text)[1]]


def test_the_example_runs_in_jobs(solve):
    in_jobs = solve("--jobs=2")
    assert patterns_in(in_jobs) == MODELS
    assert in_jobs == solve()


@pytest.mark.parametrize("flags", [[], ["--jobs=2"], ["--shard=2/3"]], ids=str)
def test_the_example_resumes(solve, flags, tmp_path):
    whole, path = solve(*flags), tmp_path / "rows.jsonl"
    path.write_bytes(whole[: len(whole) * 3 // 4].encode())
    solve(*flags, "-o", path, "--resume")
    assert path.read_text() == whole


def test_the_example_writes_shards(solve, tmp_path):
    solve("--shards=3", "--jobs=2", "-o", tmp_path / "out")
    shards = [patterns_in(path.read_text()) for path in (tmp_path / "out").iterdir()]
    assert sorted(itertools.chain(*shards)) == MODELS
    assert min(map(len, shards)) > len(MODELS) // 5


@pytest.fixture
def add_cursor(add_backend, monkeypatch):
    """Register the example's cursor in this process, with some of its members replaced."""
    monkeypatch.syspath_prepend(EXAMPLES / "plugin")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    example = importlib.import_module("allsat2_truth_table").Assignments

    def add(capabilities=("rows", "cursor", "cnf"), **members):
        cursor = type("Changed", (example,), {"releases_gil": True, **members})
        engine = types.SimpleNamespace(rows=lambda p: cursor(p).rows(None), cursor=cursor)
        add_backend("changed", capabilities=capabilities, load=lambda: engine)
        return example

    return add


def test_a_resumed_run_seeks_and_does_not_list_everything_again(add_cursor, tmp_path):
    listed = []
    example = add_cursor(rows=lambda *a: (listed.append(1) or row for row in example.rows(*a)))
    whole = text_of(CLAUSES, backend="changed")
    (tmp_path / "rows").write_bytes(whole[:-500])
    listed.clear()
    allsat2.solve_to_file(CLAUSES, tmp_path / "rows", resume=True, backend="changed")
    assert (tmp_path / "rows").read_bytes() == whole
    assert 0 < len(listed) < len(MODELS) // 3


def test_a_cursor_is_used_only_if_it_is_declared(add_cursor):
    add_cursor(capabilities=("rows", "cnf"), skip_many=None)
    with pytest.warns(allsat2.AllSatWarning, match="cannot split"):
        assert patterns(allsat2.solve(CLAUSES, backend="changed", jobs=2)) == MODELS


@pytest.mark.parametrize("how", [{"jobs": 2}, {"shard": (1, 2)}], ids=str)
@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"skip_many": lambda self, size, times: times}, "does not move on"),
        ({"rows": lambda self, stop: [self.pattern]}, "did not stop at the row"),
        ({"rows": lambda self, stop: ["x"]}, "changed gave a bad row"),
        ({"rows": lambda self, stop: map(divmod, [1], [0])}, "changed failed: ZeroDivisionError"),
    ],
)
def test_a_wrong_cursor_gives_an_error_and_no_complete_answer(add_cursor, how, members, message):
    add_cursor(**members)
    rows = allsat2.solve(CLAUSES, backend="changed", **how)
    with pytest.raises(BackendError, match=message):
        list(rows)
    assert rows.summary is None
