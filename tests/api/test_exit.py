"""A program may end at any time while a daemon thread is in allsat2."""

import subprocess
import sys

import pytest

from harness import ROOT

# The object's end keeps the interpreter in its shutdown for long enough that threads run into it.
PROGRAM = """
import collections, os, sys, threading, time
import allsat2, allsat2_conformance, formulas

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

def drain(items):
    collections.deque(items, 0)

def work():
    while True:
        {work}
        started.set()

hard = allsat2.generate(400, 0, 0, 4000)
wide = allsat2.compile(formulas.path(3000))
started, sys.slow = threading.Event(), Slow()
threading.Thread(target=work, daemon=True).start()
started.wait(0.7)
"""


@pytest.mark.parametrize(
    "work",
    [
        "allsat2.count(hard)",
        "allsat2.count(hard, jobs=2)",
        "allsat2.compile(hard)",
        "allsat2.count(formulas.queens(16))",
        "allsat2.count(formulas.path(2000))",
        "drain(allsat2.solve(formulas.pigeonhole(13)))",
        "drain(allsat2.enum_models(hard))",
        "allsat2.write_rows(allsat2.solve(hard, wildcards=True), os.devnull)",
        "allsat2.write_rows(allsat2.solve(hard, jobs=2), os.devnull)",
        "wide.sample(100), wide.given([5]).true_counts()",
        "drain(allsat2.sample_arrays(wide, 10**9, jobs=2))",
        "allsat2_conformance.verify(formulas.pigeonhole(13), os.devnull)",
        "allsat2.solve_to_file(formulas.pigeonhole(13), sys.argv[1], shards=2)",
    ],
)
def test_the_exit_is_quiet(work, tmp_path):
    command = [sys.executable, "-c", PROGRAM.format(work=work), tmp_path]
    done = subprocess.run(command, cwd=ROOT / "tests", capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("ending", "printed"),
    [
        ("threading.Timer(0.2, lambda: print(sum(row.count for row in rows))).start()", "17711"),
        ("print(len(next(rows).pattern))", "20"),
    ],
)
def test_jobs_outlast_the_main_thread_or_are_left_unfinished(ending, printed):
    rows = "rows = allsat2.solve([[-v, -v - 1] for v in range(1, 20)], jobs=2)"
    command = [sys.executable, "-c", f"import allsat2, threading; {rows}; {ending}"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (0, printed + "\n", "")
