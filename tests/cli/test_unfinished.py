"""What is not the whole answer, or not the competition's task, says so; and Ctrl-Z stops it all."""

import json
import os
import signal
import sys
import time
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

import allsat2
import formulas
from allsat2.cli import main
from allsat2_plugins.sampler import engine as sampler
from harness import COMMAND, PATIENCE, needs_linux, text_of

OLD = b"what an earlier run has written\n"


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f").write_text(formulas.dimacs([[1, 2], [2, 3]]))
    Path("hard").write_text(formulas.dimacs(formulas.pigeonhole(14)))
    return lambda command: CliRunner().invoke(main, command.split())


@pytest.mark.parametrize("selection", ["--minimal", "--maximal", "--size 2"])
def test_a_selection_is_no_task_of_the_competition(ask, selection):
    ask(f"compile f {selection} -o space")
    ask(f"solve f {selection} -o rows")
    ask("compile rows -o space-of-rows")
    for source in (f"f {selection}", "space", "rows", "space-of-rows"):
        lines = ask(f"count {source} --format competition").stdout.splitlines()
        assert lines[1].startswith("c o only the selected models")
        assert lines[3] == f"c s exact arb int {ask(f'count {source}').stdout.strip()}"


def test_incomplete_rows_get_no_verdict(ask):
    ask("solve f --limit 0 -o rows")
    ask("compile rows --accept-incomplete -o space")
    for source in ("rows --accept-incomplete", "space"):
        done = ask(f"count {source} --format competition")
        assert done.stdout == "s UNKNOWN\nc o the rows are incomplete; they count 0\n"
        assert "incomplete" in done.stderr


def test_the_competition_hears_of_a_time_out(ask):
    command = "count hard --format competition --timeout 0.1"
    done = ask(command)
    assert (done.exit_code, done.stdout) == (3, "s UNKNOWN\n")
    Path("old").write_bytes(OLD)
    for name, content in (("new", b"s UNKNOWN\n"), ("old", OLD)):
        assert (ask(f"{command} -o {name}").exit_code, Path(name).read_bytes()) == (3, content)


@pytest.fixture
def failing(ask, monkeypatch, add_backend):
    """Commands that end with an error after their first lines."""

    def draw_once(diagram, draw):
        yield diagram.models_at([0])
        raise allsat2.BackendError("it broke")

    def one_row(problem):
        yield "010"
        raise RuntimeError("it broke")

    monkeypatch.setattr(sampler, "draw_from_diagram", draw_once)
    add_backend("breaking", one_row)
    lines = text_of(formulas.path(32)).splitlines(keepends=True)
    Path("rows").write_bytes(b"".join([*lines[:-2], b"garbage\n", lines[-1]]))
    return {
        "sample": "sample f -n 5",
        "solve": "solve f --backend breaking",
        "convert": "convert rows",
    }


@pytest.mark.parametrize("command", ["sample", "solve"])
def test_an_error_marks_what_it_cuts(ask, failing, command):
    done = ask(f"{failing[command]} --format json")
    assert (done.exit_code, list(json.loads(done.stdout)[-1])) == (2, ["incomplete"])
    ask(f"{failing[command]} --format csv -o new")
    assert Path("new").read_text().splitlines()[-1].startswith("# incomplete")


@pytest.mark.parametrize("name", ["old", "old.gz"])
@pytest.mark.parametrize("command", ["sample", "solve", "convert"])
def test_an_error_puts_the_old_file_back(ask, failing, command, name):
    Path(name).write_bytes(OLD)
    os.utime(name, (1e9, 1e9))
    done = ask(f"{failing[command]} -o {name}")
    assert (done.exit_code, f"{name} is unchanged" in done.stderr) == (2, True)
    assert (Path(name).read_bytes(), Path(name).stat().st_mtime) == (OLD, 1e9)


def wait_until(is_so):
    end = time.monotonic() + PATIENCE
    while not is_so():
        assert time.monotonic() < end
        time.sleep(0.02)


def is_stopped(process):
    return process.status() == psutil.STATUS_STOPPED


# One child is at work, and one waits for its turn.
WITH_CHILDREN = """
import os, signal, time
from allsat2.plugin import ChildProcess
with ChildProcess() as working, ChildProcess() as waiting:
    os.kill(waiting.call(os.getpid), signal.SIGSTOP)
    working.call(time.sleep, 100)
"""


@needs_linux
@pytest.mark.parametrize("case", ["library", "jobs"])
def test_ctrl_z_reaches_the_children(case, cnf_file, tmp_path):
    command = [sys.executable, "-c", WITH_CHILDREN]
    if case == "jobs":
        hard = cnf_file(formulas.pigeonhole(14))
        command = [*COMMAND, "solve", hard, "--shards=2", "--jobs=2", "-o", tmp_path / "shards"]
    # As in a shell, it gets a group of its own. Without a parent outside that, it would not stop.
    pid = os.posix_spawn(
        sys.executable, command, os.environ, setpgroup=0, setsigdef=[signal.SIGTSTP]
    )
    parent = psutil.Process(pid)
    try:
        waiting = int(case == "library")
        wait_until(lambda: len(parent.children()) == 2)
        children = parent.children()
        wait_until(lambda: all(child.num_threads() > 1 for child in children))
        for _ in range(2):
            wait_until(lambda: sum(map(is_stopped, [parent, *children])) == waiting)
            os.killpg(pid, signal.SIGTSTP)
            wait_until(lambda: all(map(is_stopped, [parent, *children])))
            os.killpg(pid, signal.SIGCONT)
        wait_until(lambda: sum(map(is_stopped, [parent, *children])) == waiting)
    finally:
        parent.kill()
        parent.wait()
