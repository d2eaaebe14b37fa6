"""An option that has no effect gets a warning or a refusal, whatever stands beside it."""

import functools
import itertools
import shutil
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import allsat2
from allsat2.cli import main
from allsat2.plugin import Backend, _pool
from allsat2_plugins.aii import engine as aii

# On these inputs each option makes a difference, unless another one takes that away.
CLAUSES = "-1 2 0\n-1 3 0\n-4 -5 0\n2 4 0\n2 6 0\n3 7 0\n-7 -1 0\n-5 -6 0\n"
WEIGHTS = "".join(f"c p weight {v} 0.{v} 0\nc p weight -{v} 0.07 0\n" for v in range(1, 7))
FILES = {
    "f.cnf": f"p cnf 7 8\nc p show 1 2 3 4 5 6 0\n{CLAUSES}{WEIGHTS}",
    "g.csv": "1,2\n1,3\n4,5\n2,5\n",
    "w.csv": "1,0.99\n2,0.0125\n3,0.25\n4,0.75\n5,0.05\n",
    "cheap.csv": "1,7\n2,-90\n3,40\n4,-1\n5,9\n",
    "dear.csv": "1,-7\n2,90\n3,-40\n4,1\n5,-9\n",
}
SOURCES = {
    "dimacs": ["f.cnf"],
    "expression": ["-e", "(a -> b) & (a -> c) & !(d & e)"],
    "graph": ["g.csv", "--graph", "ideals"],
    "rows": ["rows.jsonl"],
    "space": ["f.space"],
}
# An option has an effect if one of its values has. Beside another, it takes the first.
VALUES = {
    "--project": ["1-5", "5,3,1,2,4", "1"],
    "--assume": ["-6", "-1", "1", "4", "-3"],
    "--size": ["2-4", "5"],
    "--backend": ["blocking", "pivot", "components"],
    "--option": ["cache_mb=100", "cache_mb=bad", "handoff=bad"],
    "--weights": ["w.csv"],
    "--costs": ["dear.csv", "cheap.csv"],
    "--output": ["out"],
    "--jobs": ["2"],
    "--shard": ["1/2", "2/2"],
    "--shards": ["1"],
    "--limit": ["2", "0"],
    "-n": ["2", "0"],
    "--seed": ["5", "6", "7", "8"],
}
# These make the input, need a server, or show only in a long run.
NOT_PAIRED = {"--expr", "--graph", "--graph-format", "--header", "--columns", "--dask", "--timeout"}
NOT_PAIRED |= {"--input-format", "--top"}
# These do what they say, though here there is nothing to do. Each is with what stands beside it.
NEEDLESS = {
    ("--resume", "--output"),  # There is no file yet.
    ("--accept-incomplete", "rows"),  # They are complete.
    ("--ignore-weights", "space"),  # It has none.
    ("--ignore-weights", "--weights"),  # The file has no multiplier and no complex weights.
}
BASES = {"sample": ["-n", "9", "--seed", "1"], "best": ["-n", "9"]}


def options_of(command):
    """For each option, the ways to give it."""
    for option in main.get_command(None, command).params:
        flag = max(option.opts, key=len)
        if flag == "--format":
            # A short integer is its own decimal.
            choices = (choice for choice in option.type.choices[1:] if choice != "decimal")
            yield from ([(f"{flag}={choice}",)] for choice in choices)
        elif isinstance(option, click.Option) and flag not in NOT_PAIRED:
            yield [(flag,)] if option.is_flag else [(flag, x) for x in VALUES[flag]]


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """All that shows of a run, who has worked and on how many cores; and the messages."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    formula = allsat2.read_dimacs("f.cnf", ignore_weights=True)
    allsat2.solve_to_file(formula, "rows.jsonl", wildcards=True)
    allsat2.compile(formula).save("f.space")
    work = set()

    def spy(owner, name, note):
        function = getattr(owner, name)

        def spying(*arguments, **keywords):
            work.add(note(*arguments))
            return function(*arguments, **keywords)

        monkeypatch.setattr(owner, name, spying)

    spy(Backend, "engine", lambda backend: backend.name)
    spy(_pool.Pool, "__init__", lambda pool, jobs, *_: jobs)
    spy(aii, "_counter", lambda problem, threads, *_: threads)

    @functools.cache
    def ask(*arguments):
        work.clear()
        done = CliRunner().invoke(main, arguments)
        assert done.exception is None or isinstance(done.exception, SystemExit), arguments
        out = Path("out")
        files = [out] if out.is_file() else sorted(out.glob("*"))
        written = [(file.name, file.read_bytes()) for file in files]
        shutil.rmtree(out) if out.is_dir() else out.unlink(missing_ok=True)
        return (done.exit_code, done.stdout_bytes, written, work - {1}), done.stderr

    return ask


def is_idle_in_silence(ask, before, ways):
    without = ask(*before)
    is_refused = without[0][0] == 2
    return not is_refused and all(ask(*before, *way) == without for way in ways)


COMMANDS = ["solve", "count", "sample", "marginals", "best", "compile", "explain"]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_beside_each_other(ask, command):
    start = command, "f.cnf", *BASES.get(command, [])
    silent = [
        (ways[0][0], beside[0][0])
        for ways, beside in itertools.permutations(options_of(command), 2)
        if is_idle_in_silence(ask, (*start, *beside[0]), ways)
    ]
    assert set(silent) - NEEDLESS == set()


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("command", COMMANDS)
def test_each_option_on_each_kind_of_input(ask, command, source):
    start = command, *SOURCES[source], *BASES.get(command, [])
    silent = [ways for ways in options_of(command) if is_idle_in_silence(ask, start, ways)]
    assert {(ways[0][0], source) for ways in silent} - NEEDLESS == set()


def test_the_options_of_convert(ask):
    for ways, beside in itertools.permutations(options_of("convert"), 2):
        assert not is_idle_in_silence(ask, ("convert", "rows.jsonl", *beside[0]), ways)


@pytest.mark.parametrize(
    ("command", "option"),
    [
        ("solve f.cnf --size 2 --wildcards", "--wildcards"),
        ("solve f.cnf -o out --shards 1 --resume", "--resume"),
        ("solve f.cnf --option cache_mb=9", "--option cache_mb"),
        ("solve f.cnf --minimal --option without=d4", "--option without"),
        ("count f.cnf --option solver=glucose4", "--option solver"),
        ("count f.cnf --backend components --jobs 2", "--jobs"),
        ("best f.cnf --size 2 --maximize", "--maximize"),
        ("sample rows.jsonl --backend aii", "--backend"),
        ("check f.cnf --backend aii --seed 3", "--seed"),
        ("check --random 1 --backend blocking --assume 1", "--assume"),
        ("check --random 1 --backend blocking --no-header", "--header"),
        ("check g.csv --graph ideals --backend aii --no-project", "--no-project"),
    ],
)
def test_the_warning_names_the_option(ask, command, option):
    (status, *_), messages = ask(*command.split())
    lines = [line for line in messages.splitlines() if "has no effect" in line]
    assert (status, len(lines)) == (0, 1)
    assert lines[0].startswith(f"allsat2: warning: {option} ")


@pytest.mark.parametrize(
    "command",
    [
        "solve f.cnf --wildcards --no-project --jobs 2 --format table",
        "solve f.cnf --size 2-3 --option cache_mb=9",
        "count f.cnf --jobs 2 --option cache_mb=9",
        "sample f.cnf --weights w.csv --jobs 2 --backend sampler",
        "sample rows.jsonl --backend sampler --accept-incomplete",
        "verify g.csv rows.jsonl --graph ideals --no-project",
    ],
)
def test_an_option_that_counts_gets_none(ask, command):
    assert "no effect" not in ask(*command.split())[1]


def test_python_says_so_too():
    with pytest.warns(allsat2.AllSatWarning, match="wildcards=True.* has no effect"):
        assert not allsat2.solve([[-1, 2], [-1, 3]], size=2, wildcards=True).header.wildcards
    with pytest.warns(allsat2.AllSatWarning, match="jobs=.* has no effect"):
        assert allsat2.count([[1, 2]], weights={1: 2}, jobs=2) == 5
