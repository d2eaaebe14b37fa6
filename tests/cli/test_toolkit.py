"""A stranger's command, as the manual shows it, behaves like ours."""

import subprocess

import pytest

from harness import EXAMPLES, PATIENCE, ROOT, code_blocks, needs_posix, run, started

PAGE = ROOT / "docs" / "adding-commands.md"


@pytest.fixture
def env(plugin_env):
    declared = "[allsat2.commands]\nwidths = my_commands:widths\nrows = my_commands:rows\n"
    return plugin_env("my_commands", "\n".join(code_blocks(PAGE, "python")), declared)


def test_a_question_has_the_shared_options_and_errors(env, cnf_file):
    assert "widths" in run("--help", env=env).stdout
    path = cnf_file([[1, 2, 3], [1, 2], [2, 3, 4]])
    assert run("widths", path, env=env).stdout == "2: 1\n3: 2\n"
    assert run("widths", path, "--assume=-2", "--longest", env=env).stdout == "2: 1\n"
    for arguments, message in [(["--assume=9"], "no variable 9"), (["-o", path], "is the input")]:
        done = run("widths", path, *arguments, env=env)
        assert (done.returncode, message in done.stderr) == (2, True)


def test_a_session_reads_row_files(env):
    shard = run("solve", "ideals.cnf", "--shard=1/2").stdout
    lines = run("rows", "-", stdin=shard, env=env).stdout.splitlines()
    assert lines == [str(shard.count('"row"')), "shard 2 of 2 is missing"]
    assert "not a row file" in run("rows", EXAMPLES / "ideals.cnf", env=env).stderr


@needs_posix
def test_a_session_stops_on_time_while_it_waits_for_input(env):
    with started("rows", "-", "--timeout=0.1", stdin=subprocess.PIPE, env=env) as process:
        assert process.wait(PATIENCE) == 3
        assert b"time-out of 0.1 s; no rows were counted" in process.stderr.read()


def test_a_command_cannot_replace_ours_or_break_the_others(plugin_env):
    declared = "[allsat2.commands]\ncount = aaa:x\nverify = aaa:x\nwrecked = aaa:x\n"
    env = plugin_env("aaa", "import gone", declared)
    assert run("count", "ideals.cnf", env=env).stdout == "22\n"
    assert "Prove that ROWS" in run("verify", "--help", env=env).stdout
    done = run("--help", env=env)
    assert (done.returncode, done.stdout.count("  count ")) == (0, 1)
    assert "the command wrecked is broken and was skipped: ModuleNotFoundError" in done.stderr
