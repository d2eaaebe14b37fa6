"""`allsat2 solve` as a process: formats, options, errors and output files."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import formulas
from allsat2.cli import main
from harness import (
    EXAMPLES,
    IS_POSIX,
    limited,
    needs_linux,
    needs_posix,
    needs_symlinks,
    parse_row_file,
    run,
)
from oracles import as_bits, brute_force, members

CLAUSES = [[1, -2], [2, 3, -5], [-1, -4], [4, 5, 6]]


def patterns_in(text, format, columns):
    lines = text.splitlines()
    if format == "jsonl":
        return [row["pattern"] for row in parse_row_file(text)[1]]
    if format == "table":
        assert lines[0].split() == [*map(str, columns), "|", "models"]
        return [line.split("|")[0].replace(" ", "") for line in lines[1:-1]]
    assert all(line.endswith("0") for line in lines)
    cubes = [[int(word) for word in line.split()[:-1]] for line in lines]
    if format == "models":
        assert all(list(map(abs, cube)) == columns for cube in cubes)
        return list(map(as_bits, cubes))
    return ["".join("1" if v in c else "0" if -v in c else "2" for v in columns) for c in cubes]


@pytest.mark.parametrize("format", ["jsonl", "table", "cubes", "models"])
@pytest.mark.parametrize("handoff", ["on", "off"])
def test_each_format_holds_the_models(format, handoff, cnf_file):
    question = ["--project", "6,1-3,10", "--assume=-4,5", "--option", f"handoff={handoff}"]
    question += ["--backend", "blocking"]
    done = run("solve", cnf_file(CLAUSES, 10), "--format", format, *question)
    columns = [6, 1, 2, 3, 10]
    expected = brute_force(CLAUSES, 10, columns, [-4, 5])
    assert (done.returncode, done.stderr) == (0, "")
    assert members(patterns_in(done.stdout, format, columns)) == expected


def test_the_header_records_the_question():
    header, _, _ = parse_row_file(run("solve", "ideals.cnf", "--project=3,1", "--assume=-2").stdout)
    assert (header["variables"], header["assumptions"], header["backend"]) == ([3, 1], [-2], "aii")


def test_stdin_and_the_files_projection():
    text = "c p show 2 0\n" + formulas.dimacs([[1, 2]])
    assert parse_row_file(run("solve", "-", stdin=text).stdout)[2]["count"] == "2"
    assert parse_row_file(run("solve", "-", "--no-project", stdin=text).stdout)[2]["count"] == "3"


def test_no_models_is_an_answer():
    done = run("solve", "-", stdin=formulas.dimacs([[1], [-1]]))
    assert done.returncode == 0
    assert parse_row_file(done.stdout)[2] == {
        "type": "summary",
        "rows": 0,
        "count": "0",
        "complete": True,
    }


@pytest.mark.parametrize(
    ("format", "last_line"),
    [("jsonl", '"reason":"limit"'), ("table", "incomplete (limit)"), ("cubes", "c incomplete")],
)
def test_a_limit_is_said_in_the_output_and_on_stderr(format, last_line):
    done = run("solve", "ideals.cnf", "--limit", 2, "--format", format)
    assert done.returncode == 0
    assert last_line in done.stdout.splitlines()[-1]
    assert "incomplete" in done.stderr


@pytest.mark.parametrize("backend", ["aii", "aii-paper", "blocking"])
def test_the_output_is_the_same_byte_for_byte(backend, cnf_file):
    path = cnf_file(formulas.boolean_lattice(4) + [[3, 5, -9]] * (backend == "blocking"))
    outputs = {
        run("solve", path, "--backend", backend, env=os.environ | {"PYTHONHASHSEED": seed}).stdout
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.cnf"], "missing.cnf: No such file"),
        (["plugin"], "plugin: Is a directory" if IS_POSIX else "plugin: Permission denied"),
        (["-"], "<stdin>, line 2: "),
        (["ideals.cnf", "--project", "1-99999999999"], "no variable 9; the formula has 8"),
        (["ideals.cnf", "--project", "4-2"], "neither a variable nor a range"),
        (["ideals.cnf", "--project", "1", "--no-project"], "contradict"),
        (["ideals.cnf", "--assume", "0"], "0 is not a literal"),
        (["ideals.cnf", "--timeout", "nan"], "not a number of seconds"),
        (["ideals.cnf", "--backend", "aai"], "choose from auto, aii"),
        (["ideals.cnf", "--option", "solver"], "NAME=VALUE"),
        (["ideals.cnf", "-o", "no/such/folder"], f"{Path('no/such/folder')}: No such file"),
        (["ideals.cnf", "-o", "plugin"], "plugin: Is a directory"),
        (["bicycle.cnf", "--backend", "aii"], "the clause (2 3 4) has 3 literals"),
    ],
)
def test_errors_name_their_cause(arguments, message):
    done = run("solve", *arguments, stdin="p cnf 1 1\n1 x 0\n")
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_warnings_go_to_stderr_in_one_line():
    done = run("solve", "-", stdin="1 2 0\n")
    parse_row_file(done.stdout)
    assert done.stderr.startswith("allsat2: warning: <stdin>: no 'p cnf' header")
    assert done.stderr.count("\n") == 1


def test_the_command_runs_inside_a_program():
    result = CliRunner().invoke(main, ["solve", str(EXAMPLES / "ideals.cnf")])
    assert parse_row_file(result.stdout)[2]["count"] == "22"


@pytest.fixture
def old_file(tmp_path):
    path = tmp_path / "old.jsonl"
    path.write_text("precious\n" * 1000)
    return path


@needs_symlinks
def test_output_replaces_a_file_through_its_links(old_file, tmp_path):
    (tmp_path / "link").symlink_to(old_file)
    done = run("solve", "ideals.cnf", "-o", tmp_path / "link")
    assert (done.returncode, done.stdout) == (0, "")
    assert old_file.read_text() == run("solve", "ideals.cnf").stdout
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link", "old.jsonl"]


def test_an_answer_without_lines_replaces_the_file_too(old_file):
    run("solve", "-", "--format", "cubes", "-o", old_file, stdin=formulas.dimacs([[]]))
    assert old_file.read_text() == ""


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["missing.cnf"], 2),
        (["bicycle.cnf", "--backend", "aii"], 2),
        (["bicycle.cnf", "--option", "solver=nosuch"], 2),
        (["-", "--timeout", "0.5"], 3),
    ],
)
def test_a_run_that_fails_before_its_first_row_keeps_the_old_file(old_file, arguments, status):
    hard = formulas.dimacs(formulas.pigeonhole(14))
    done = run("solve", *arguments, "-o", old_file, stdin=hard)
    assert done.returncode == status
    assert "old.jsonl is unchanged" in done.stderr
    assert old_file.read_text() == "precious\n" * 1000


def test_the_input_is_never_overwritten(cnf_file):
    path = cnf_file(CLAUSES)
    assert run("solve", path, "-o", path).returncode == 2
    assert path.read_text() == formulas.dimacs(CLAUSES)


@needs_linux
@pytest.mark.parametrize("command", [["solve", "ideals.cnf"], ["generate", 3, 3, 1]])
def test_a_full_disk_is_an_error(command):
    with Path("/dev/full").open("w") as full:
        for done in (run(*command, "-o", "/dev/full"), run(*command, stdout=full)):
            assert done.returncode == 2
            assert "No space left on device" in done.stderr


@needs_posix
def test_a_disk_that_fills_up_leaves_whole_lines(old_file, cnf_file):
    limit = limited("RLIMIT_FSIZE", 1_000_000)
    done = run("solve", cnf_file(formulas.path(200)), "-o", old_file, preexec_fn=limit)
    assert done.returncode == 2
    assert "old.jsonl: File too large" in done.stderr
    assert old_file.read_text().endswith('"}\n')


@needs_posix
def test_no_room_for_the_first_row_keeps_the_old_file(old_file):
    done = run("solve", "ideals.cnf", "-o", old_file, preexec_fn=limited("RLIMIT_FSIZE", 100))
    assert done.returncode == 2
    assert old_file.read_text() == "precious\n" * 1000


@needs_linux
def test_lack_of_memory_is_reported():
    done = run("solve", "-", stdin="p cnf 50000000 0\n", preexec_fn=limited("RLIMIT_AS", 600 << 20))
    assert done.returncode == 3
    assert "out of memory" in done.stderr
