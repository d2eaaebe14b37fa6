"""What differs on Windows, whose shells expand nothing. Elsewhere its switches are set by hand."""

import errno
import io
import os
import subprocess
import sys
import types

import click
import psutil
import pytest
from click.testing import CliRunner

import allsat2
from allsat2 import cli
from allsat2._io import sink
from allsat2._support import memory
from allsat2_conformance._check import subjects
from harness import EXAMPLES, POSET, SCRIPTS, parse_row_file, run


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    monkeypatch.setattr(cli, "_SHELL_EXPANDS", False)
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    return lambda *words: CliRunner().invoke(cli.main, words)


def test_click_is_told_to_expand_nothing(monkeypatch):
    monkeypatch.setattr(click.Group, "main", lambda self, **settings: settings)
    assert cli.main() == {"windows_expand_args": False}


@pytest.mark.parametrize("text", ["~", "~a & b", "a*", "x[1]", "%a%", "$a"])
def test_only_the_names_of_files_are_expanded(text, invoke, tmp_path, monkeypatch):
    monkeypatch.setenv("a", "other")
    for name in ("ab", "x1"):
        (tmp_path / name).touch()
    words = ["-e", text, f"--expr={text}", f"-e{text}", "--assume", text, "--ignore-weights"]
    with click.Context(cli.main) as context:
        assert cli.main.resolve_command(context, ["count", *words, "a*"])[2] == [*words, "ab"]


def test_an_expression_reaches_the_command_as_it_was_typed(tmp_path):
    (tmp_path / "x1").touch()
    for text, table in [("~a", "a | models\n0 | 1\n"), ("x[1]", "x[1] | models\n   1 | 1\n")]:
        assert run("solve", "-e", text, "--format=table", cwd=tmp_path).stdout.startswith(table)


def test_wildcards_and_the_home_folder_in_the_names_of_files(invoke, tmp_path):
    allsat2.solve_to_file(POSET, tmp_path, shards=3)
    assert invoke("convert", "shard-*.jsonl", "-o", "~/all").exit_code == 0
    assert parse_row_file((tmp_path / "all").read_text())[2]["count"] == str(allsat2.count(POSET))
    assert invoke("count", "--", "~/al?").stdout == f"{allsat2.count(POSET)}\n"
    assert "error: none-*.jsonl: " in invoke("convert", "none-*.jsonl").stderr


def test_a_file_is_not_taken_for_a_pattern(invoke, tmp_path):
    (tmp_path / "f[1].cnf").write_text("p cnf 1 0\n")
    (tmp_path / "f1.cnf").write_text("p cnf 2 0\n")
    assert invoke("count", "f[1].cnf").stdout == "2\n"


def test_a_command_keeps_its_backslashes(monkeypatch):
    monkeypatch.setattr(subjects, "_ON_WINDOWS", True)
    command = r"""C:\bin\a.exe "\\host\My Files\" 'b c' #1 {}"""
    words = [r"C:\bin\a.exe", "\\\\host\\My Files\\", "b c", "#1", "{}"]
    assert subjects.split_command(command) == words
    again = ["check", r".\small.cnf", "--external", r"C:\bin\a.exe {}"]
    assert subjects.join_command(again) == r'check .\small.cnf --external "C:\bin\a.exe {}"'


def test_the_command_for_a_counterexample_runs_in_the_shell(tmp_path):
    (tmp_path / "wrong.py").write_text("import sys; open(sys.argv[1]).close(); print(10**6)")
    counter = f'--external-counter="{sys.executable}" -S "{tmp_path / "wrong.py"}" {{}}'
    done = run("check", EXAMPLES / "ideals.cnf", "--backend=aii", counter, cwd=tmp_path)
    command = done.stdout.partition("to see it on a small formula: ")[2].strip()
    env = os.environ | {"PATH": f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"}
    again = subprocess.run(command, shell=True, cwd=tmp_path, env=env, capture_output=True)
    assert (done.returncode, again.returncode) == (1, 1)
    assert b"says 1000000" in again.stdout.replace(b",", b"")


def test_windows_word_for_a_closed_pipe_is_understood(monkeypatch):
    class ClosedPipe(io.RawIOBase):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sink, "sys", types.SimpleNamespace(platform="win32"))
    with pytest.raises(BrokenPipeError):
        sink.Sink(ClosedPipe()).write(b"row")


def test_the_memory_is_the_machines(monkeypatch):
    total = psutil.virtual_memory().total
    monkeypatch.setattr(memory, "sys", types.SimpleNamespace(platform="win32"))
    monkeypatch.setattr(memory, "_CONTAINER_LIMITS", [])
    monkeypatch.setattr(memory, "_machine_limit", memory._machine_limit.__wrapped__)
    monkeypatch.delattr(os, "sysconf", raising=False)
    assert memory.memory_limit() == total
