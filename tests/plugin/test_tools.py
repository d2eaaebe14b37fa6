"""The tools that `allsat2.plugin` lends to backends."""

import concurrent.futures
import os
import subprocess
import sys
import time

import pytest

import allsat2
import formulas
from allsat2 import BackendError, Formula, InputError, TimeLimitError
from allsat2.plugin import (
    ChildProcess,
    CrashError,
    Oracle,
    PatternList,
    Problem,
    RowDiagram,
    run_program,
    time_limit,
)
from harness import ABORTED, PATIENCE, assert_ends, needs_linux, needs_posix, require, run, started
from oracles import members


def test_a_child_keeps_its_state_and_its_chatter_to_itself():
    with ChildProcess() as child:
        pid = child.call(os.getpid)
        assert child.call(os.write, 1, b"noise\n") == child.call(os.write, 2, b"noise\n") == 6
        assert child.call(os.getpid) == pid != os.getpid()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ((allsat2.count, [[0]]), InputError, "0 is not a literal"),
        ((os.stat, "/no/such/file"), FileNotFoundError, "/no/such/file"),
        ((divmod, 1, 0), BackendError, "solver failed: ZeroDivisionError"),
        ((eval, "lambda: 0"), BackendError, "solver failed: .*pickle"),
        ((os._exit, 7), CrashError, r"^solver failed \(exit status 7\)$"),
        (
            (exec, "import os; os.write(2, b'a\\nb\\n'); os.abort()"),
            CrashError,
            rf"{ABORTED}\): b$",
        ),
    ],
)
def test_a_childs_faults_are_raised_here_and_it_can_be_called_again(call, error, message):
    with ChildProcess("solver") as child:
        with pytest.raises(error, match=message):
            child.call(*call)
        assert child.call(abs, -2) == 2


def test_a_child_that_hangs_is_stopped_by_a_time_out_or_a_check():
    with ChildProcess() as child:
        with pytest.raises(TimeLimitError):
            child.call(time.sleep, 1000, check=time_limit(0.2))
        with pytest.raises(ZeroDivisionError):
            child.call(time.sleep, 1000, check=lambda: 1 / 0)


def test_a_child_outlives_the_thread_that_started_it():
    with ChildProcess() as child:
        with concurrent.futures.ThreadPoolExecutor(1) as thread:
            pid = thread.submit(child.call, os.getpid).result()
        child.call(time.sleep, 0.2)
        assert child.call(os.getpid) == pid


@needs_linux
@pytest.mark.parametrize("ending", ["child.close()", "os.kill(os.getpid(), 9)"])
def test_what_a_child_starts_ends_with_it(ending):
    program = f"""
import os, sys
from allsat2.plugin import ChildProcess
child = ChildProcess()
print(child.call(os.spawnlp, os.P_NOWAIT, "sleep", "sleep", "100"), flush=True)
{ending}
sys.stdin.read()
"""
    with started(command=[sys.executable, "-c", program], stdin=subprocess.PIPE) as process:
        assert_ends(int(process.stdout.readline()))


@needs_posix
@pytest.mark.parametrize("closed", [[0], [0, 2]], ids=str)
def test_a_child_works_with_standard_streams_closed(closed):
    require("d4")
    done = run("count", "bicycle.cnf", "--backend=d4", preexec_fn=lambda: [*map(os.close, closed)])
    assert (done.returncode, done.stdout) == (0, "32\n")


def test_a_program_runs_from_file_to_file(tmp_path):
    given, printed = tmp_path / "given", tmp_path / "printed"
    given.write_text("10")
    echo = [sys.executable, "-c", "import sys; n = int(input()); print(-n); sys.exit(n)"]
    run_program(echo, given, printed, good=[10])
    assert printed.read_text() == "-10\n"
    given.write_text("x")
    with pytest.raises(CrashError, match=r"failed \(exit status 1\): ValueError"):
        run_program(echo, given, printed)


@needs_linux
def test_a_program_that_makes_its_own_group_is_still_stopped(tmp_path):
    def stop_once_started():
        if printed.read_text().endswith("\n"):
            raise TimeLimitError

    printed = tmp_path / "printed"
    command = ["timeout", "100", "sh", "-c", "echo $$; exec sleep 100"]
    with pytest.raises(TimeLimitError):
        run_program(command, os.devnull, printed, stop_once_started)
    assert_ends(int(printed.read_text()))


@pytest.mark.parametrize("solver", ["minisat22", "g4", "Cadical195"])
def test_the_oracle_is_incremental_and_can_be_stopped(solver):
    oracle = Oracle([[1, 2], [-1, 2]], solver=solver)
    assert (oracle.find_model([1]), oracle.find_model([-2])) == ([1, 2], None)
    oracle.add_clause([-2])
    assert oracle.find_model() is None
    checks = iter(range(3))
    with pytest.raises(StopIteration):
        Oracle(formulas.pigeonhole(14), lambda: next(checks), solver).find_model()


def test_a_subproblem_asks_the_same_of_other_clauses():
    formula = Formula([[1, 2, 3]], projection=[3, 1])
    part = Problem(formula, wildcards=True, options={"mine": 1}).subproblem([1, -2, 0])
    assert part.formula == Formula([[1, -2]], 3, projection=[3, 1])
    assert (part.is_2cnf, part.wildcards, part.options) == (True, True, {})


def test_patterns_make_a_diagram():
    diagram = RowDiagram([PatternList(["12", "01"], None)], None)
    assert sorted(diagram.models_at(range(diagram.count())).patterns()) == members(["12", "01"])
    assert (diagram.true_counts(), RowDiagram([], None, 2).true_counts()) == ([2, 2], [0, 0])


@pytest.mark.parametrize("solver", ["minisat22", "glucose4", "cadical195"])
def test_an_attempt_gives_a_model_a_core_or_nothing(solver):
    oracle = Oracle([[-1, 2], [-2, 3], [4, 5]], solver=solver)
    found, refuted = oracle.attempt([1, -4], 100), oracle.attempt([4, 1, -3], None)
    assert (found.satisfiable, found.literals) == (True, [1, 2, 3, -4, 5])
    assert (refuted.satisfiable, sorted(refuted.literals)) == (False, [-3, 1])


@pytest.mark.parametrize("solver", ["minisat22", "glucose4", "cadical195"])
def test_an_attempt_gives_up(solver):
    if sys.platform == "win32" and solver != "cadical195":
        pytest.skip("on Windows, PySAT leaves half of a budget's 64 bits unset")
    hard = Oracle(formulas.pigeonhole(11), solver=solver)
    for most in (30, 2500):
        attempt = hard.attempt([], most)
        assert attempt.satisfiable is None
        assert most <= attempt.conflicts < 2 * most + 500  # Some look only when they restart.


def test_a_call_goes_on_beyond_its_quick_budget(monkeypatch):
    monkeypatch.setattr("_allsat2_tuning.QUICK_PROPAGATIONS", 100)
    assert Oracle(formulas.pigeonhole(7), time_limit(PATIENCE)).find_model() is None


def test_a_call_on_a_long_clause_can_be_stopped():
    """Each step of the solver goes through the clause, so even a small budget can take seconds."""

    def stop():
        if armed:
            raise KeyboardInterrupt

    armed = False
    oracle = Oracle(formulas.disjoint_triples(100_000), stop)
    assumptions = list(range(1, 300_000, 3))
    oracle.add_clause([-literal for literal in assumptions])
    armed = True
    with pytest.raises(KeyboardInterrupt):
        oracle.find_model(assumptions)
