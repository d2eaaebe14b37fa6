"""Strangers' backends: good ones, broken ones, and ones that give bad rows."""

import importlib.metadata
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import allsat2
from allsat2 import AllSatWarning, BackendError, Row, UnsupportedError
from allsat2._support.entry_points import entry_points
from harness import EXAMPLES, ROOT, code_blocks, parse_row_file, patterns, run
from oracles import members


def test_the_example_plugin_installs_as_its_own_package_and_runs(tmp_path):
    source = shutil.copytree(EXAMPLES / "plugin", tmp_path / "source", copy_function=shutil.copy)
    offline = ["--no-index", "--no-deps", "--no-build-isolation"]
    pip = [sys.executable, "-m", "pip", "install", *offline, "--target", tmp_path / "site", source]
    subprocess.run(pip, check=True, capture_output=True)
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}

    assert "truth-table: tries every assignment" in run("backends", env=env).stdout
    done = run("solve", "ideals.cnf", "--backend", "truth-table", "--assume=-2", env=env)
    header, rows, _ = parse_row_file(done.stdout)
    expected = members(patterns(allsat2.solve(EXAMPLES / "ideals.cnf", assumptions=[-2])))
    assert (header["backend"], [row["pattern"] for row in rows]) == ("truth-table", expected)
    assert run("count", "ideals.cnf", "--backend", "truth-table", env=env).stdout == "22\n"
    refused = run("solve", "ideals.cnf", "--backend", "truth-table", "--project", 1, env=env)
    assert "truth-table cannot take this problem: it cannot project" in refused.stderr

    (snippet,) = code_blocks(ROOT / "docs" / "checking.md", "python")
    (tmp_path / "test_own.py").write_text(snippet)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"],
        cwd=tmp_path,
        env=env,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, " passed" in done.stdout) == (0, True), done.stdout


HOOK = "from allsat2.plugin import *\n@hookimpl\ndef "
RECORD = "Backend(name={!r}, description='', capabilities={{'rows', 'cnf'}}, load={})"
BROKEN = {
    "No module named 'nosuch'": "import nosuch",
    "SyntaxError": "def (",
    "SystemExit": "raise SystemExit(9)",
    "has no hook": "",
    "allsat2_backend'": HOOK + "allsat2_backend(): yield",
    "ZeroDivisionError": HOOK + "allsat2_backends(): yield 1 / 0",
    "not a Backend": HOOK + "allsat2_backends(): yield 'x'",
    "cannot be the name": HOOK + "allsat2_backends(): yield " + RECORD.format("auto", "int"),
    "both allsat2_plugins.aii and aaa": HOOK
    + "allsat2_backends(): yield "
    + RECORD.format("aii", "int"),
}


@pytest.mark.parametrize(("cause", "source"), BROKEN.items(), ids=BROKEN)
def test_a_broken_plugin_gives_a_warning_and_the_others_work(cause, source, plugin_env):
    plugin_env("aaa", source)
    env = plugin_env("zzz", HOOK + "allsat2_backends(): yield " + RECORD.format("late", "int"))
    done = run("solve", "ideals.cnf", env=env)
    assert parse_row_file(done.stdout)[2]["count"] == "22"
    assert done.stderr.startswith("allsat2: warning: ")
    assert cause in done.stderr
    assert "late: " in run("backends", env=env).stdout


def test_backends_says_what_each_can_do_and_why_not(plugin_env):
    plugin_env("wrecked", "import gone")
    record = RECORD.format("needy", "lambda: __import__('nosuch')")
    done = run("backends", env=plugin_env("needy", HOOK + "allsat2_backends(): yield " + record))
    assert done.returncode == 0
    for expected in [
        "aii: ",
        "aii-paper: ",
        "option solver: ",
        "can: cnf, rows",
        "needy is unavailable: ModuleNotFoundError: No module named 'nosuch'",
        "wrecked: a broken plugin\n  ModuleNotFoundError: No module named 'gone'",
    ]:
        assert expected in done.stdout


def test_entry_points_are_those_that_importlib_finds(plugin_env, tmp_path, monkeypatch):
    site = Path(plugin_env("first", "")["PYTHONPATH"])
    declared = "[allsat2.other]\nx = no\n\n[allsat2]\n# y = no\n a b = first : c.d [extra]\n"
    (site / "first-1.0.dist-info" / "entry_points.txt").write_text(declared)
    archive = shutil.make_archive(tmp_path / "zipped", "zip", site)
    for location in (site, archive):
        monkeypatch.setattr(sys, "path", [str(location), *sys.path[1:]])
        points = importlib.metadata.entry_points(group="allsat2")
        expected = {(p.name, ":".join(filter(None, [p.module, p.attr]))) for p in points}
        assert set(entry_points("allsat2")) == expected
        assert entry_points("allsat2")[-1] == ("a b", "first:c.d")


def test_auto_takes_the_highest_bid_and_respects_a_refusal(add_backend):
    def bid(problem):
        if problem.formula.num_vars > 2:
            raise UnsupportedError("too many variables")
        return 1000

    add_backend("keen", lambda problem: [], suitability=bid)
    assert allsat2.solve([[1, 2]]).header.backend == "keen"
    assert allsat2.solve([[1, 3]]).header.backend == "aii"
    with pytest.raises(UnsupportedError, match=r"keen cannot .*: too many variables"):
        allsat2.solve([[1, 3]], backend="keen")


@pytest.mark.parametrize(
    "fields",
    [{"suitability": lambda _: 1000, "load": lambda: 1 / 0}, {"suitability": lambda _: 1 / 0}],
)
def test_auto_passes_over_a_backend_that_does_not_work(add_backend, fields):
    add_backend("keen", **fields)
    with pytest.warns(AllSatWarning, match="keen .*ZeroDivisionError"):
        assert allsat2.solve([[1, 2]]).header.backend == "aii"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("012", "3 positions for 2"),
        ("0x", "'x' in a pattern"),
        ([1, 2], "must be a str"),
        (Row("01", [2, 1]), "not those of the problem"),
        (Row("ww", equal=[[1, 2]]), "not asked for"),
    ],
)
def test_a_malformed_row_is_blamed_on_its_backend(add_backend, row, message):
    add_backend("sloppy", lambda problem: [row])
    with pytest.raises(BackendError, match=f"sloppy gave a bad row: .*{message}"):
        list(allsat2.solve([[1, 2]], backend="sloppy"))


def test_a_crash_in_mid_run_leaves_an_incomplete_file(add_backend):
    def rows(problem):
        yield Row("12")
        raise RuntimeError("boom")

    add_backend("fragile", rows)
    text = io.StringIO()
    with pytest.raises(BackendError, match="fragile failed: RuntimeError: boom"):
        allsat2.write_rows(allsat2.solve([[1, 2]], backend="fragile"), text)
    _, written, summary = parse_row_file(text.getvalue())
    assert (len(written), summary["reason"]) == (1, "error")


def test_a_plugin_may_offer_wildcards(add_backend):
    row = Row("ww", implies=[(-1, [2])])
    add_backend("wild", lambda problem: [row], {"rows", "cnf", "wildcards"})
    assert list(allsat2.solve([[1, 2]], backend="wild", wildcards=True)) == [row]
    with pytest.raises(UnsupportedError, match="has no wildcards"):
        allsat2.solve([[1, 2]], backend="aii-paper", wildcards=True)
