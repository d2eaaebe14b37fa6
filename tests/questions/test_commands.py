"""Sizes, extremes, weights, the best models and saved spaces, on the command line."""

import json
import subprocess

import pytest
from click.testing import CliRunner

from allsat2.cli import main
from harness import COMMAND, EXAMPLES

BICYCLE = str(EXAMPLES / "bicycle.cnf")
OR = "c 1 rain\nc 2 high wind\np cnf 2 1\n1 2 0\n"


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """Runs a command among some files, in this process."""
    monkeypatch.chdir(tmp_path)

    def ask(command, **files):
        for name, text in files.items():
            (tmp_path / name).write_bytes(text.encode())
        done = CliRunner().invoke(main, command.replace("BICYCLE", BICYCLE).split())
        assert done.exception is None or isinstance(done.exception, SystemExit)
        return done.stdout if done.exit_code == 0 else (done.exit_code, done.stderr)

    return ask


def test_sizes(ask):
    assert ask("count f --by-size", f=OR) == "1 2\n2 1\n"
    assert ask("count f --by-size --maximal") == "2 1\n"
    assert ask("count f --by-size --size 0") == ""
    assert json.loads(ask("count f --by-size --format json"))["by_size"] == {"1": "2", "2": "1"}
    assert ask("count f --by-size --weights w", w="-1,-1\n2,1/2\n-2,1/2") == "1 0\n2 1/2\n"
    assert ask("count f --size 1-99999999999") == "3\n"
    assert ask("solve f --size 2 --format cubes") == ask("sample f --maximal") == "1 2 0\n"
    assert ask("marginals f --size 1 --format csv").splitlines()[1] == "1,rain,1,0.5"


@pytest.mark.parametrize(
    ("weights", "lines"),
    [
        ("1,1/2\n-1,1/4", ["SATISFIABLE", "log10-estimate 0.0969100130080564", "frac 5/4"]),
        ("1,-50\n-1,0", ["SATISFIABLE", "neglog10-estimate 2", "frac -100/1"]),
        ("1,1\n-1,-2", ["SATISFIABLE", "log10-estimate -inf", "frac 0/1"]),
        ("1,5e-901\n-1,0", ["SATISFIABLE", "log10-estimate -900", "frac 1/1" + "0" * 900]),
    ],
)
def test_the_competitions_lines(ask, weights, lines):
    expected = "s {}\nc s type wmc\nc s {}\nc s exact arb {}\n".format(*lines)
    assert ask("count f --weights w --format competition", f=OR, w=weights) == expected


def test_a_weighted_task(ask):
    task = f"c t pwmc\nc p show 1 0\n{OR}c p weight 1 0.25 0\nc p weight -1 0.5 0\n"
    assert ask("count f", f=task) == ask("count f --weighted") == "3/4\n"
    assert "c s type pwmc" in ask("count f --format competition")
    assert ask("count f --assume=1,-1 --format competition").startswith("s UNSATISFIABLE")
    assert ask("marginals f --format csv") == f"variable,name,weight,share\n1,rain,1/4,{1 / 3}\n"
    assert ask("marginals f").endswith("0.333333    0.25  rain\nof a total weight of 0.75\n")
    assert ask("compile f -o s") == ""
    assert (ask("count s"), ask("count s --ignore-weights")) == ("3/4\n", "2\n")


@pytest.mark.parametrize(
    "table",
    [
        "1,0.5\n-2,3\n",
        "literal,weight\r\nrain,.5\r\n-high wind,3\r\n",
        '\ufeff# mine\n"rain", 1/2\n\n"-high wind" , 3\n1,0.5',
        "sep=;\nLiteral;Gewicht;\n1;0,5;\n-2;3;\n;;\n",
        "rain\t5e-1\n-high wind\t3\n",
        "+1   0.5\n-2 3\n",
    ],
)
def test_tables_as_people_write_them(ask, table):
    assert ask("count f --weights w", f=OR, w=table) == "3\n"


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("1,1\n2,0,5\n", "line 2: expected a literal and a number"),
        ("1,1\n2\n", "line 2: expected a literal and a number"),
        ("rain,heavy\n", "line 1: 'heavy' is not a number"),
        ("rian,2\n", "line 1: no variable is named 'rian'; did you mean 'rain'"),
        ("1,1\n3,1\n", "line 2: there is no variable 3"),
        ("1,1\nrain,2\n", "line 2: 'rain' has had another number"),
        ("1\t1,000\n", "line 1: the comma"),
        ("1,1\n-2,1\n", "line 2: variable 2 has been projected away"),
    ],
)
def test_bad_tables(ask, table, cause):
    for command in ("count f --weights w", "best f --costs w"):
        status, message = ask(f"{command} --project 1", f=OR, w=table)
        assert (status, f"w, {cause}" in message) == (2, True)


@pytest.mark.parametrize("table", ["", "literal,weight\n", "# none\n"])
def test_an_empty_table_is_refused(ask, table):
    status, message = ask("count f --weights w", f=OR, w=table)
    assert (status, "w: it has no line with a literal" in message) == (2, True)


@pytest.mark.parametrize("command", ["sample", "best", "marginals"])
def test_a_size_without_models_is_named_as_the_cause(command, cnf_file):
    done = CliRunner().invoke(main, [command, str(cnf_file([[1, 2]])), "--size=0"])
    assert (done.exit_code, done.stderr) == (0, "allsat2: no model has such a size\n")


def test_best(ask):
    assert ask("best f --maximize", f=OR) == "1 2 0\n"
    costs = "rain,2\n2,0.5\n-2,-3"
    assert (
        ask("best f -n 9 --costs c --format names", c=costs)
        == 'rain\n"high wind"\nrain "high wind"\n'
    )
    assert ask("best f --costs c --format json") == '{"cost":"-1","model":[1,-2]}\n'
    assert ask("best f --assume=-1,-2") == ask("best f -n 0") == ""


def test_in_a_graph_with_labels_a_number_is_a_label(ask):
    assert ask("compile g --graph cliques -o s", g="7 0\n0 1\n", w="0,10\n-7,2") == ""
    for source in ("s", "g --graph cliques"):
        assert ask(f"count {source} --weights w --assume=-1") == "33\n"


@pytest.mark.parametrize(
    "question",
    [
        "count --assume=motor --format json",
        "count --by-size --maximal",
        "count --project 2-5 --backend blocking",
        "marginals --size 4",
        "sample -n 3 --seed 1 --format names",
        "solve --wildcards",
        "solve --size 3-4 --format table",
        "solve --minimal",
        "best -n 3 --maximize",
        "explain",
        "compile --format d4",
    ],
)
def test_a_saved_space_stands_for_its_file(ask, question):
    ask("compile BICYCLE -o saved")
    expected = ask(f"{question} BICYCLE").replace('"components"', '"portfolio"')
    assert ask(f"{question} saved") == expected != ""


def test_a_saved_space_goes_through_a_pipe():
    saved = subprocess.run([*COMMAND, "compile", BICYCLE], capture_output=True, check=True).stdout
    for data, answer in [(saved, (0, b"32\n")), (saved[:-9], (2, b""))]:
        done = subprocess.run([*COMMAND, "count", "-"], input=data, capture_output=True)
        assert (done.returncode, done.stdout) == answer


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count f --size 5-3", "neither a size nor a range"),
        ("count f --size=-1", "neither a size nor a range"),
        ("solve f --minimal --maximal", "contradict"),
        ("count f --weighted --weights w", "goes with neither"),
        ("count f --by-size --format competition", "no counts by size"),
        ("count f --weights missing", "missing: No such file"),
        ("count f --weights w -o w", "destroy"),
        ("best f --costs w -o w", "destroy"),
        ("compile f -o f", "destroy"),
        ("compile f --size 1 --format d4", "cannot hold"),
        ("sample f --weights w", "negative weight"),
        ("marginals f --weights w", "add up to 0"),
    ],
)
def test_refusals(ask, command, cause):
    status, message = ask(command, f=OR, w="-1,-2")
    assert (status, cause in message) == (2, True)
