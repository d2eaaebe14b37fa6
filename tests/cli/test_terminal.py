"""What people see: the screen of a terminal, the help, and hints."""

import contextlib
import os
import re
import shlex
import shutil
import struct
import subprocess

import click
import pyte
import pytest
from click.testing import CliRunner

import allsat2
from allsat2 import cli
from allsat2.cli import main, toolkit
from formulas import random_3cnf
from harness import EXAMPLES, SCRIPTS, needs_posix, run

HEIGHT, WIDTH = 24, 80
ENVIRONMENT = {name: os.environ[name] for name in os.environ.keys() - {"COLUMNS", "LINES"}}
ENVIRONMENT["PATH"] = f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"


def screen_after(command):
    """The lines that a terminal shows after a shell command, with those that scrolled away."""
    import fcntl
    import pty
    import termios

    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", HEIGHT, WIDTH, 0, 0))
    screen = pyte.Screen(WIDTH, 500)
    stream, ends = pyte.ByteStream(screen), dict.fromkeys(["stdin", "stdout", "stderr"], theirs)
    with subprocess.Popen(command, shell=True, cwd=EXAMPLES, env=ENVIRONMENT, **ends):
        os.close(theirs)
        with contextlib.suppress(OSError):  # It comes when the last writer is gone.
            while data := os.read(ours, 1 << 16):
                stream.feed(data)
    os.close(ours)
    return "\n".join(line.rstrip() for line in screen.display).rstrip().split("\n")


def written(formula, path):
    path.write_text(formula.to_dimacs())
    return shlex.quote(str(path))


@needs_posix
def test_a_small_result_is_a_whole_table():
    *table, legend, total = screen_after("allsat2 solve ideals.cnf")
    assert [*table, total] == run("solve", "ideals.cnf", "--format=table").stdout.splitlines()
    assert '2 is "don\'t care"' in legend
    assert screen_after("allsat2 solve -e 'a & !a'") == ["0 rows, 0 models"]


@pytest.mark.parametrize("size", [20, 300])
@needs_posix
def test_a_large_result_takes_one_screen(size, tmp_path):
    names = {v: f"feature_{v}" for v in range(1, size + 1) if size > 20}
    path = allsat2.Formula(([-v, -v - 1] for v in range(1, size)), names=names)
    lines = screen_after(f"allsat2 solve {written(path, tmp_path / 'path.cnf')}")
    assert 10 < len(lines) < HEIGHT - 1
    text = " ".join(lines)
    assert ("17,711 in all" if size == 20 else "5.82e62 in all") in text
    assert "--format table" in text
    assert ("true:" in text and "feature_" in text) == (size > 20)


@needs_posix
def test_a_wide_row_names_what_is_true_and_what_is_free(tmp_path):
    units = [[-v] for v in range(6, 100)]
    wide = allsat2.Formula([[1], [2], *units], 200, names={1: "one", 2: "two", 4: "four"})
    assert screen_after(f"allsat2 solve {written(wide, tmp_path / 'wide.cnf')}")[1:3] == [
        "  true:   one two",
        "  either: 3 four 5 100-200",
    ]


@needs_posix
def test_rows_that_are_cut_off_show_how_they_differ(tmp_path):
    clauses = [*([v] for v in range(1, 100)), [100, 101], [-100, -101]]
    wide = allsat2.Formula(clauses, names={v: f"name{v}" for v in range(1, 102)})
    lines = screen_after(f"allsat2 solve {written(wide, tmp_path / 'wide.cnf')}")
    assert lines[3].endswith(" more")
    assert lines[4] == "row 2: 1 model, like row 1 but"
    assert sorted(" ".join(lines[5:7]).split()) == ["false:", "name100", "name101", "true:"]


@needs_posix
def test_values_stand_under_wide_letters():
    assert screen_after("allsat2 solve -e '日本 & !b'")[:2] == ["日本 b | models", "   1 0 | 1"]


@needs_posix
def test_a_shard_says_that_it_is_one():
    assert screen_after("allsat2 solve ideals.cnf --shard 1/2")[-1].endswith(" in this shard")


@needs_posix
def test_a_hard_total_is_not_waited_for(tmp_path):
    hard = written(allsat2.Formula(random_3cnf(1, 300, 600)), tmp_path / "hard.cnf")
    assert "`allsat2 count` finds the total" in " ".join(screen_after(f"allsat2 solve {hard}"))


@pytest.mark.parametrize("ending", ["--format jsonl", "-o -", "| cat"])
@needs_posix
def test_only_a_bare_command_gets_the_screenful(ending):
    assert screen_after(f"allsat2 solve ideals.cnf {ending}")[0].startswith('{"type":"header"')


@needs_posix
def test_a_terminal_gets_a_files_names_and_a_decimal():
    assert screen_after("allsat2 best camera.uvl -e '!Fixed & !Link'") == [
        "Camera Lens -Fixed Zoom -Flash -Link -Wi-Fi -USB"
    ]
    assert screen_after("allsat2 count lift.xml --weighted") == [
        "44824387/6250000000 (about 0.00717190192)"
    ]
    assert screen_after("allsat2 count lift.xml --weighted | cat") == ["44824387/6250000000"]


@needs_posix
def test_a_terminal_gets_labels_for_numbers():
    graph = "printf 'ant 0\\n' | allsat2 {} - --graph ideals --assume=ant,-0"
    for command in ("solve --format models", "solve --format cubes", "sample", "best"):
        assert screen_after(graph.format(command)) == ["ant -0"]


@pytest.mark.parametrize("ending", ["", "| cat", "-o /dev/stdout"])
@needs_posix
def test_progress_does_not_run_into_the_result(ending):
    # A slow start is sure to be followed by progress, if the count takes a moment.
    late = "(sleep 0.5; allsat2 generate 150 1 10 14000 --seed 1)"
    count = allsat2.count(allsat2.generate(150, 1, 10, 14000, seed=1))
    assert screen_after(f"{late} | allsat2 count - {ending}") == [str(count)]


@pytest.mark.parametrize("name", ["", *main.list_commands(None)])
def test_the_help_explains_the_formats_and_its_examples_run(name, tmp_path):
    text = run(*name.split(), "--help").stdout
    assert not re.search(r"[a-z,]\.\.\.$", text, re.MULTILINE)
    assert max(map(len, text.splitlines())) <= WIDTH
    formats = re.search(r"--format \[(.*?)\]", text)
    for format in formats[1].split("|") if formats else []:
        assert re.search(rf"^    {format}  +\w", text, re.MULTILINE)

    shutil.copy(EXAMPLES / "bicycle.cnf", tmp_path / "formula.cnf")
    shutil.copy(EXAMPLES / "prices.csv", tmp_path)
    (tmp_path / "edges.csv").write_text("a,b\nb,c\n")
    allsat2.solve_to_file(tmp_path / "formula.cnf", tmp_path / "rows.jsonl.gz")
    examples = re.findall(r"^    allsat2 (.*)", text.partition("Example")[2], re.MULTILINE)
    assert examples
    for example in examples:
        if "picosat" not in example or shutil.which("picosat"):
            assert run(*shlex.split(example), cwd=tmp_path).returncode == 0, example


@pytest.mark.parametrize(
    ("arguments", "stdin", "hint"),
    [
        ("slove ideals.cnf", "", "Did you mean 'solve'?"),
        ("Count ideals.cnf", "", "Did you mean 'count'?"),
        ("enumerate ideals.cnf", "", "Did you mean 'solve'?"),
        ("ideals.cnf", "", "allsat2 solve ideals.cnf"),
        ("ideals.cnf count --size 1", "", "allsat2 count ideals.cnf --size 1"),
        ("'a & b'", "", "allsat2 solve -e 'a & b'"),
        ("-e a", "", "allsat2 solve -e a"),
        ("help count", "", "allsat2 count --help"),
        ("zzz", "", "The commands are solve, count"),
        ("count -", "ant bee\n", "--graph"),
        ("count -", "cat dog\ncow dog\n", "--graph"),
        ("count -", "p q\nq r\n", "--graph"),
        ("count -", "1,2\n", "--graph"),
        ("count -", "1 -> 2\n", "--graph"),
        ("count -", "# remark\n1 2\n", "--graph"),
        ("count -", "0 1\n1 2\n2 3\n", "--graph"),
        ("count -", "1 2\n2 3\n", "--graph"),
        ("count bicycle.cnf --assume '!bell'", "", "write '-bell'"),
        ("count bicycle.cnf --assume 'not bell'", "", "write '-bell'"),
        ("count bicycle.cnf --assume '~3'", "", "write '-3'"),
        ("count bicycle.cnf --project '!bell'", "", "write only 'bell'"),
        ("count -e 'x[1,2]' --assume 'x[1,3]'", "", "named 'x[1,3]'"),
        ("count bicycle.cnf --assume bell=0", "", "write '-bell'"),
        ("count bicycle.cnf --assume bell=true", "", "write 'bell'"),
    ],
)
def test_hints(arguments, stdin, hint):
    done = run(*shlex.split(arguments), stdin=stdin)
    assert (done.returncode, done.stdout) == (2, "")
    assert hint in done.stderr


def test_an_older_plugins_command_keeps_its_arguments_and_its_flags(monkeypatch):
    @click.command()
    @click.option("--header")
    @toolkit.formula_options
    def older(header, graph, project, no_project, assume, ignore_weights):
        click.echo(header)

    monkeypatch.setattr(cli, "_added_commands", lambda: {"older": "older"})
    monkeypatch.setattr(cli, "load_target", lambda target: older)
    assert CliRunner().invoke(main, ["older", "--header", "own"]).output == "own\n"
