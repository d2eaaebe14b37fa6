"""`count`, `sample` and `marginals` as processes."""

import csv
import json
import os
import signal

import pytest

import allsat2
import formulas
from harness import EXAMPLES, PATIENCE, limited, needs_linux, run, started
from oracles import as_bits, brute_force, decimal_text

ENDLESS = {"aii": formulas.boolean_lattice(9), "portfolio": formulas.random_3cnf(1, 300, 700)}


def test_count_formats():
    assert run("count", "bicycle.cnf").stdout == "32\n"
    assert json.loads(run("count", "ideals.cnf", "--format=json").stdout)["count"] == "22"
    assert run(
        "count", "ideals.cnf", "--format=competition", "--project=1"
    ).stdout.splitlines() == [
        "s SATISFIABLE",
        "c s type pmc",
        "c s log10-estimate 0.301029995663981",
        "c s exact arb int 2",
    ]
    assert run("count", "ideals.cnf", "--format=competition", "--assume=2,3").stdout == (
        "s UNSATISFIABLE\nc s type mc\nc s log10-estimate -inf\nc s exact arb int 0\n"
    )


def test_counts_too_large_for_str_and_float():
    text = formulas.dimacs([[1, 2]], 20_000)
    lines = run("count", "-", "--format=competition", stdin=text).stdout.splitlines()
    assert lines[2].startswith("c s log10-estimate 6020.47")
    assert lines[3].endswith(" " + decimal_text(3 << 19_998))
    assert run("marginals", "-", "--project=1-2000", stdin=text).stdout.split()[4] == "0.666667"


def test_ten_million_variables():
    done = run("count", "-", "--project=1,10000000", stdin="p cnf 10000000 1\n1 10000000 0\n")
    assert done.stdout == "3\n"
    general = "p cnf 10000000 1\n1 2 10000000 0\n"
    assert run("count", "-", "--project=1-3,10000000", stdin=general).stdout == "14\n"


def test_sample_from_a_formula_and_from_its_rows():
    expected = brute_force(list(allsat2.read_dimacs(EXAMPLES / "ideals.cnf")), 8)
    rows = run("solve", "ideals.cnf").stdout
    for source in ("ideals.cnf", "-"):
        done = run("sample", source, "-n", 22, "--distinct", "--seed", 1, stdin=rows)
        lines = [list(map(int, line.split())) for line in done.stdout.splitlines()]
        assert all(line.pop() == 0 for line in lines)
        assert sorted(map(as_bits, lines)) == expected
    assert allsat2.sample(EXAMPLES / "ideals.cnf", 3, 5) == [
        list(map(int, line.split()[:-1]))
        for line in run("sample", "ideals.cnf", "-n3", "--seed=5").stdout.splitlines()
    ]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["sample", "ideals.cnf", "--assume=2,3"], 0, "no models"),
        (["marginals", "ideals.cnf", "--assume=2,3"], 0, "no models"),
        (["sample", "ideals.cnf", "-n", 23, "--distinct"], 2, "only 22"),
        (["sample", "-"], 2, "--accept-incomplete"),
        (["sample", "ideals.cnf", "--backend=ganak"], 2, "it does not sample"),
        (["solve", "ideals.cnf", "--backend=d4"], 2, "it does not list rows"),
    ],
)
def test_messages(arguments, status, message):
    done = run(*arguments, stdin=run("solve", "ideals.cnf", "--limit=1").stdout)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr


def test_marginals_formats():
    arguments = "marginals", "bicycle.cnf", "--project=frame,motor"
    assert json.loads(run(*arguments, "--format=json").stdout) == {
        "count": "2",
        "marginals": [
            {"variable": 1, "name": "frame", "models": "2", "share": 1},
            {"variable": 5, "name": "motor", "models": "1", "share": 0.5},
        ],
    }
    assert run(*arguments, "--format=csv").stdout.splitlines()[2] == "5,motor,1,0.5"
    assert run(*arguments).stdout.splitlines()[2].split() == ["5", "0.500000", "1", "motor"]


def test_names_stay_text():
    text = 'c 1 =cmd|"x",y\nc 2 \x1b[2J%s\np cnf 2 0\n'
    _, first, second = csv.reader(
        run("marginals", "-", "--format=csv", stdin=text).stdout.splitlines()
    )
    assert (first[1], second[1]) == ('\'=cmd|"x",y', "\\x1b[2J%s")
    for command in (["marginals"], ["solve", "--format=table"], ["solve", "--format=names"]):
        assert "\\x1b[2J%s" in run(*command, "-", stdin=text).stdout


@pytest.mark.parametrize("backend", ENDLESS)
@pytest.mark.parametrize("command", ["count", "sample", "marginals"])
def test_a_time_out_gives_a_message_and_no_number(command, backend, cnf_file):
    done = run(command, cnf_file(ENDLESS[backend]), "--timeout=0.6")
    assert (done.returncode, done.stdout) == (3, "")
    assert "time-out" in done.stderr
    assert ("more jobs" if command == "count" else "a count alone") in done.stderr


@needs_linux
def test_lack_of_memory_gives_a_message_and_no_number(cnf_file):
    done = run("sample", cnf_file(ENDLESS["aii"]), preexec_fn=limited("RLIMIT_AS", 250 << 20))
    assert (done.returncode, done.stdout) == (3, "")
    assert "out of memory" in done.stderr


@needs_linux
def test_a_count_shows_progress_and_stops_on_ctrl_c(cnf_file):
    import pty

    screen, terminal = pty.openpty()
    with started("count", cnf_file(ENDLESS["aii"]), stdout=terminal, stderr=terminal) as process:
        shown = b""
        while b"MB of cache" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert b"interrupted; there is no count" in os.read(screen, 1 << 16)
    os.close(screen)
    os.close(terminal)
