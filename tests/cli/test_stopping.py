"""Ctrl-C, time-outs and closed pipes, on runs that would never end by themselves.

That they act within a second is measured in benchmarks/; the waits here only catch a hang.
"""

import os
import signal
import subprocess
import sys
import time

import pytest

import formulas
from harness import PATIENCE, parse_row_file, run, started

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

LONG_PATH = formulas.path(300)
FLOWING = {
    "aii": (LONG_PATH, ["--backend", "aii"]),
    "aii-paper": (LONG_PATH, ["--backend", "aii-paper"]),
    "blocking": ([*LONG_PATH, [1, 3, 5]], []),
    "blocking-plain": (LONG_PATH, ["--backend", "blocking", "--option", "handoff=off"]),
    "aii in threads": (LONG_PATH, ["--jobs=2"]),
    "blocking in processes": ([*LONG_PATH, [1, 3, 5]], ["--jobs=2"]),
    **{
        name: (LONG_PATH, ["--backend", name])
        for name in ("impose", "feder", "pivot", "bdd", "nbc")
    },
}
SILENT = {
    "minisat": (formulas.pigeonhole(14), []),
    "glucose": (formulas.pigeonhole(14), ["--option", "solver=glucose4"]),
    "clingo": (formulas.pigeonhole(14), ["--backend=nbc"]),
    "cudd": (formulas.pigeonhole(20), ["--backend=bdd"]),
    "cadical": (formulas.pigeonhole(14), ["--option", "solver=cadical195"]),
}
ENDLESS = FLOWING | SILENT

SLEEPER = """
import time
from allsat2.plugin import Backend, hookimpl

class Engine:
    def rows(self, problem):
        yield "0" * len(problem.variables)
        time.sleep(1000)

@hookimpl
def allsat2_backends():
    yield Backend(name="sleeper", description="", capabilities={"rows", "cnf"}, load=Engine)
"""


def wait_until_solving(process, flowing):
    """Returns what was read in the meantime."""
    if flowing:
        return process.stdout.read(2000)
    time.sleep(2.5)
    return b""


def assert_marked(output, reason, case):
    # On a busy machine, the stop can come while the slow import of a BDD library is still going on.
    if output or case not in ("bdd", "cudd"):
        summary = parse_row_file(output.decode())[2]
        assert (summary["complete"], summary["reason"]) == (False, reason)


@pytest.mark.parametrize("case", ENDLESS)
def test_ctrl_c(case, cnf_file):
    clauses, arguments = ENDLESS[case]
    with started("solve", cnf_file(clauses), *arguments) as process:
        start = wait_until_solving(process, case in FLOWING)
        process.send_signal(signal.SIGINT)
        rest, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (
        130,
        b"allsat2: interrupted; the result is incomplete\n",
    )
    assert_marked(start + rest, "interrupted", case)


@pytest.mark.parametrize("case", ENDLESS)
def test_time_out(case, cnf_file):
    clauses, arguments = ENDLESS[case]
    with started("solve", cnf_file(clauses), "--timeout", 2.5, *arguments) as process:
        time.sleep(3)  # The full pipe keeps the output small.
        output, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == 3
    assert b"time-out of 2.5 s" in errors
    assert_marked(output, "timeout", case)


@pytest.mark.parametrize("case", ENDLESS)
def test_closed_pipe(case, cnf_file):
    clauses, arguments = ENDLESS[case]
    with started("solve", cnf_file(clauses), *arguments) as process:
        if case in FLOWING:
            process.stdout.read(10)
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == b""


@pytest.mark.parametrize("format", ["cubes", "models"])
def test_sigterm_leaves_whole_lines_and_counts_them(format, cnf_file):
    with started("solve", cnf_file(LONG_PATH), "--format", format) as process:
        start = process.stdout.read(2000)
        process.terminate()
        *lines, last = (start + process.communicate(timeout=PATIENCE)[0]).decode().splitlines()
    assert process.returncode == 143
    assert all(line.endswith(" 0") for line in lines)
    assert last.startswith("c incomplete (interrupted): ")
    assert f" {len(lines)} {'rows' if format == 'cubes' else 'models'}" in last


def test_a_time_out_inside_one_huge_row():
    done = run("solve", "-", "--format=models", "--timeout=0.5", "-o", os.devnull, stdin="1 99 0")
    assert done.returncode == 3


def test_a_time_out_stops_a_plugin_that_never_checks(plugin_env):
    env = plugin_env("sleeper", SLEEPER)
    done = run("solve", "ideals.cnf", "--backend", "sleeper", "--timeout", 2, env=env)
    _, rows, summary = parse_row_file(done.stdout)
    assert (done.returncode, len(rows), summary["reason"]) == (3, 1, "timeout")


def test_a_time_out_stops_the_wait_for_input():
    with started("solve", "-", "--timeout", 0.1, stdin=subprocess.PIPE) as process:
        assert process.wait(PATIENCE) == 3


def test_a_second_ctrl_c_ends_a_write_that_is_stuck(cnf_file):
    with started("solve", cnf_file(LONG_PATH)) as process:
        process.stdout.read(1)
        for _ in range(2):
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


@pytest.mark.parametrize("solver", ["minisat22", "cadical195"])
def test_a_program_gets_keyboard_interrupt_again_and_again(solver, cnf_file):
    program = """
import sys, allsat2
for _ in range(2):
    rows = allsat2.solve(sys.argv[1], options={"solver": sys.argv[2]})
    try:
        print("solving", flush=True)
        next(rows)
    except KeyboardInterrupt:
        print("stopped", flush=True)
"""
    path = cnf_file(formulas.pigeonhole(14))
    with started(path, solver, command=[sys.executable, "-u", "-c", program]) as process:
        for _ in range(2):
            assert process.stdout.readline() == b"solving\n"
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
            assert process.stdout.readline() == b"stopped\n"
        assert process.wait(PATIENCE) == 0


def test_progress_shows_on_a_terminal(cnf_file):
    import pty

    screen, terminal = pty.openpty()
    arguments = "solve", cnf_file(LONG_PATH), "--timeout", 1.5, "-o", os.devnull
    with started(*arguments, stderr=terminal) as process:
        assert process.wait(PATIENCE) == 3
    shown = os.read(screen, 1 << 16).decode()
    os.close(screen)
    os.close(terminal)
    assert all(word in shown for word in ("\r", " rows, ", " models in ", " rows/s", "time-out"))
