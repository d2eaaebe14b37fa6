"""A graph's rows, and all that is made of them, know that their names are labels."""

import json
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

import allsat2
from allsat2 import graphs
from allsat2.cli import main
from harness import ROOT, parse_row_file

GRAPH = "path.txt --graph independent-sets"
HEADER = (
    '{"type":"header","format":"allsat2-rows","version":%d,"num_vars":2,"backend":"aii",'
    '"formula_sha256":"%s","names":{"1":"0","2":"1"}%s}\n'
)
ROWS = (
    '{"type":"row","pattern":"10","count":"1"}\n{"type":"row","pattern":"02","count":"2"}\n'
    '{"type":"summary","rows":2,"count":"3","complete":true}\n'
)


@pytest.fixture
def ask(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("path.txt").write_text("0 1\n1 2\n2 3\n")
    Path("w.csv").write_text("1,10\n")

    def ask(command):
        done = CliRunner().invoke(main, command.split())
        assert done.exit_code == 0, done.stderr
        return done.stdout, done.stderr

    return ask


def as_before_format_4(path):
    header, rest = Path(path).read_text().split("\n", 1)
    record = json.loads(header) | {"version": 1}
    del record["labels"]
    Path(path).write_bytes(f"{json.dumps(record, separators=(',', ':'))}\n{rest}".encode())


@pytest.mark.parametrize(
    "question",
    ["count --weights w.csv", "count --assume=+1,-3", "best --costs w.csv --maximize --size 1"],
)
def test_each_form_answers_as_the_graph_does(ask, question):
    for made in (
        f"solve {GRAPH} -o rows",
        f"solve {GRAPH} --wildcards --shards 2 -o shards",
        "convert shards/shard-1-of-2.jsonl shards/shard-2-of-2.jsonl --plain -o merged",
        "compile rows -o space",
    ):
        ask(made)
    family = graphs.independent_sets("path.txt")
    allsat2.solve_to_file(family, "python-rows")
    allsat2.compile(family).save("python-space")
    for form in ("rows", "merged", "space", "python-rows", "python-space"):
        assert ask(f"{question} {form}") == ask(f"{question} {GRAPH}")
    assert ask("count rows --weights w.csv") == ("26\n", "")
    assert ask("convert rows --format models") == ask(f"solve {GRAPH} --format models")


def test_a_stored_file_of_format_4(ask):
    text = HEADER % (4, "0" * 64, ',"labels":true') + ROWS
    parse_row_file(text)
    Path("rows").write_text(text)
    assert allsat2.read_rows("rows").header.labels
    assert ask("count rows --assume=0") == ("1\n", "")
    assert ask("convert rows")[0] == text
    schema = json.loads((ROOT / "schemas" / "rows-v4.schema.json").read_text())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(json.loads(HEADER % (3, "0" * 64, ',"labels":true')), schema)


def test_an_earlier_file_gets_a_warning(ask):
    ask(f"solve {GRAPH} -o rows")
    as_before_format_4("rows")
    answer, said = ask("count rows --weights w.csv")
    assert (answer, "the one of that name is 2" in said) == ("35\n", True)


def test_an_earlier_file_is_resumed_and_merged(ask):
    ask(f"solve {GRAPH} -o rows --limit 1")
    as_before_format_4("rows")
    ask(f"solve {GRAPH} -o rows --resume")
    assert ask("count rows") == ("8\n", "")
    for index in (1, 2):
        ask(f"solve {GRAPH} --shard {index}/2 -o part{index}")
    as_before_format_4("part1")
    assert parse_row_file(ask("convert part1 part2")[0])[0]["labels"]


def test_names_that_are_no_labels_need_no_format_4(ask):
    header = parse_row_file(ask("solve -e a|b")[0])[0]
    assert (header["version"], "labels" in header) == (1, False)
    family = graphs.independent_sets("path.txt")
    assert not allsat2.solve(family, names={1: "a"}).header.labels


def test_only_controls_and_marks_of_direction_are_escaped(ask):
    names = ["山田\u3000太郎", "Ann\xa0Lee", "می\u200cرود", "a\x1b[2J\u202eb\x85"]
    text = allsat2.Formula([[1], [2], [3], [4]], names=dict(enumerate(names[:3], 1))).to_dimacs()
    Path("f").write_bytes(f"{text}c 4 {names[3]}\n".encode())
    shown = [*names[:3], r"a\x1b[2J\u202eb\x85"]
    assert ask("solve f --format csv")[0].partition("\n")[0] == ",".join(shown)
    assert ask("solve f --format names")[0] == '"{}" "{}" {} {}\n'.format(*shown)
