"""Ctrl-C, time-outs and closed pipes, on runs that would never end by themselves.

That they act within a second is measured in benchmarks/; the waits here only catch a hang.
"""

import contextlib
import os
import signal
import subprocess
import sys
import time

import pytest

import formulas
from harness import PATIENCE, needs_posix, parse_row_file, require, run, started

LONG_PATH = formulas.path(300)
FLOWING = {
    "aii": (LONG_PATH, ["--backend", "aii"]),
    "aii-paper": (LONG_PATH, ["--backend", "aii-paper"]),
    "blocking": ([*LONG_PATH, [1, 3, 5]], []),
    "blocking-plain": (LONG_PATH, ["--backend", "blocking", "--option", "handoff=off"]),
    "aii in threads": (LONG_PATH, ["--jobs=2"]),
    "blocking in threads": ([*LONG_PATH, [1, 3, 5]], ["--jobs=2"]),
    **{
        name: (LONG_PATH, ["--backend", name])
        for name in ("impose", "feder", "pivot", "bdd", "nbc")
    },
}
SILENT = {
    "minisat": (formulas.pigeonhole(14), []),
    "minisat in threads": (formulas.pigeonhole(14), ["--jobs=2"]),
    "glucose": (formulas.pigeonhole(14), ["--option", "solver=glucose4"]),
    "clingo": (formulas.pigeonhole(14), ["--backend", "nbc"]),
    "cudd": (formulas.pigeonhole(20), ["--backend", "bdd"]),
    "cadical": (formulas.pigeonhole(14), ["--option", "solver=cadical195"]),
}
ENDLESS = FLOWING | SILENT

# The command, but a backend's slow import comes before the clock starts, and a file says when the
# writer has begun. A run that is stopped before that writes nothing.
ANNOUNCER = """
import pathlib, sys
from allsat2._io.row_writer import RowWriter
from allsat2.cli import main
from allsat2.plugin import backend_named

marker, backend, *arguments = sys.argv[1:]
backend_named(backend).engine()
run = RowWriter.run
RowWriter.run = lambda writer: pathlib.Path(marker).touch() or run(writer)
main(arguments)
"""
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


@contextlib.contextmanager
def solving(case, path, *flags):
    """The command's process, once its search is under way."""
    clauses, arguments = ENDLESS[case]
    cnf, marker = path / "formula.cnf", path / "started"
    cnf.write_text(formulas.dimacs(clauses))
    backend = arguments[arguments.index("--backend") + 1] if "--backend" in arguments else "aii"
    require(backend)
    command = [sys.executable, "-c", ANNOUNCER, marker, backend]
    with started("solve", cnf, *arguments, *flags, command=command) as process:
        while not marker.exists():
            assert process.poll() is None
            time.sleep(0.02)
        time.sleep(0.5)
        yield process


def reason_in(output):
    return parse_row_file(output.decode())[2]["reason"]


@pytest.mark.parametrize("case", ENDLESS)
@needs_posix
def test_ctrl_c(case, tmp_path):
    with solving(case, tmp_path) as process:
        start = process.stdout.read(2000) if case in FLOWING else b""
        process.send_signal(signal.SIGINT)
        rest, errors = process.communicate(timeout=PATIENCE)
    assert errors == b"allsat2: interrupted; the result is incomplete\n"
    assert (process.returncode, reason_in(start + rest)) == (130, "interrupted")


@pytest.mark.parametrize("case", ENDLESS)
def test_time_out(case, tmp_path):
    with solving(case, tmp_path, "--timeout", 2.5) as process:
        time.sleep(2)  # The full pipe keeps the output small.
        output, errors = process.communicate(timeout=PATIENCE)
    assert b"time-out of 2.5 s" in errors
    assert (process.returncode, reason_in(output)) == (3, "timeout")


# Without poll, only a write shows that the reader is gone.
@pytest.mark.parametrize("case", [*FLOWING, *(pytest.param(c, marks=needs_posix) for c in SILENT)])
def test_closed_pipe(case, tmp_path):
    with solving(case, tmp_path) as process:
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == b""


@pytest.mark.parametrize("format", ["cubes", "models"])
@needs_posix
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


@needs_posix
def test_a_time_out_stops_a_plugin_that_never_checks(plugin_env):
    env = plugin_env("sleeper", SLEEPER)
    done = run("solve", "ideals.cnf", "--backend", "sleeper", "--timeout", 2, env=env)
    _, rows, summary = parse_row_file(done.stdout)
    assert (done.returncode, len(rows), summary["reason"]) == (3, 1, "timeout")


@needs_posix
def test_a_time_out_stops_the_wait_for_input():
    with started("solve", "-", "--timeout", 0.1, stdin=subprocess.PIPE) as process:
        assert process.wait(PATIENCE) == 3


@needs_posix
def test_a_second_ctrl_c_ends_a_write_that_is_stuck(cnf_file):
    with started("solve", cnf_file(LONG_PATH)) as process:
        process.stdout.read(1)
        for _ in range(2):
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130


@pytest.mark.parametrize("solver", ["minisat22", "cadical195"])
@needs_posix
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


@needs_posix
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


SWALLOWER = """
import signal, time
from allsat2.plugin import Backend, hookimpl

class Litter:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

class Engine:
    def count(self, problem):
        Litter()
        while True:
            time.sleep(0.01)

@hookimpl
def allsat2_backends():
    yield Backend(name="swallower", description="", capabilities={"count", "cnf"}, load=Engine)
"""


@needs_posix
def test_an_interrupt_that_a_finalizer_swallows_comes_again(plugin_env):
    env = plugin_env("swallower", SWALLOWER)
    with started("count", "-e", "a", "--backend=swallower", env=env) as process:
        _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (130, b"allsat2: interrupted; there is no count\n")
