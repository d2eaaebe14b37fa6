"""The published figures are those of the data file, and the benchmark runs without instances."""

import json
import os
import shutil
import subprocess
import sys

from harness import ROOT, require

# The checkout's root would hide the installed allsat2, so only `benchmarks` is put on the path.
COMPARING = """
import json
from benchmarks import report, results
print(json.dumps({p.name: report.with_summaries(p, results.load()) for p in report.PAGES}))
"""


def python_beside_the_benchmarks(folder, *arguments):
    for name in ("benchmarks", "docs"):
        shutil.copytree(ROOT / name, folder / name, copy_function=shutil.copy)
    shutil.copy(ROOT / "README.md", folder)
    options = {"cwd": folder, "env": os.environ | {"PYTHONUTF8": "1"}, "encoding": "utf-8"}
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True, **options)


def test_the_summaries_are_those_of_the_data(tmp_path):
    pages = json.loads(python_beside_the_benchmarks(tmp_path, "-c", COMPARING).stdout)
    assert pages["README.md"] == (ROOT / "README.md").read_text("utf-8")
    assert pages["benchmarks.md"] == (ROOT / "docs" / "benchmarks.md").read_text("utf-8")
    tables = json.loads((ROOT / "docs" / "benchmarks.json").read_text("utf-8")).values()
    assert all(table["method"] and table["rows"] for table in tables)


def test_generated_instances_stand_in(tmp_path):
    require("d4", "ganak")
    options = "--corpus", tmp_path, "--repeats=1", "--peer-cap=1"
    done = python_beside_the_benchmarks(tmp_path, "-m", "benchmarks", "count-field", *options)
    assert "generated instances stand in" in done.stderr
    assert "| queens10 | puzzles |" in done.stdout
