"""Which reader gets a file, what all of them take, and a stranger's reader."""

import bz2
import gc
import gzip
import io
import json
import lzma
import random
import subprocess
import sys

import pytest

import allsat2
from allsat2 import AllSatError, AllSatWarning, BackendError, InputError
from allsat2.plugin import Reader, _registry, hookimpl
from harness import EXAMPLES, ROOT, code_blocks, run
from reading import read, true_sets

# Each with its format, its count, and the hash that row files of it hold.
FILES = {
    "heating.rules": ("rules", 6, "96b45caca24a"),
    "alarm.aag": ("aiger", 6, "1ff56e24d35f"),
    "picnic.opb": ("opb", 9, "534616146e50"),
    "camera.uvl": ("uvl", 14, "8a99a7f1f5cb"),
    "camera.xml": ("featureide", 14, "fab4228fa4fc"),
    "switch.bnet": ("bnet", 4, "caf40f21747c"),
    "lift.xml": ("openpsa", 52, "c1ec51af7710"),
}
BINARY = b"aig 7 6 0 1 1\n14\n\x0d\x00"  # Its first difference is a carriage return.
each_file = pytest.mark.parametrize("name", FILES)
SAVINGS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: f"\n{text}\n\n".replace("\n", " \n").encode(),
    "DOS": lambda text: f"{text}\x1a".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@each_file
def test_by_content_however_it_was_saved(name):
    format, count, sha256 = FILES[name]
    formula = allsat2.read(EXAMPLES / name, format)
    assert (allsat2.count(EXAMPLES / name), formula.sha256[:12]) == (count, sha256)
    for save in SAVINGS.values():
        assert read(save((EXAMPLES / name).read_text("utf-8"))) == formula


def test_binary_bytes_stay_as_they_are():
    for content in (BINARY, b"\xef\xbb\xbf" + BINARY, bz2.compress(BINARY)):
        assert allsat2.count(read(content)) == 64


@each_file
def test_every_command(name, tmp_path):
    text, count = (EXAMPLES / name).read_text("utf-8"), FILES[name][1]
    formula, rows = allsat2.read(EXAMPLES / name), tmp_path / "rows.jsonl"
    assert run("solve", "-", "-o", rows, stdin=text).returncode == 0
    assert run("verify", name, rows).stdout.endswith(f" {count} models\n")
    table = run("convert", rows, "--format=csv").stdout.splitlines()
    assert (table[0].split(","), len(table)) == (list(formula.names.values()), count + 1)
    checked = run("check", name, "--backend=blocking,components", "--format=json")
    assert checked.returncode == 0
    assert json.loads(checked.stdout)["results"][0]["count"] == str(count)


def test_verify_and_check_take_a_rule(tmp_path):
    rows, cubes, rule = tmp_path / "rows.jsonl", tmp_path / "cubes.cnf", ("-e", "Zoom & !Flash")
    run("solve", "camera.uvl", *rule, "-o", rows)
    text = (EXAMPLES / "camera.uvl").read_text()
    assert run("verify", "-", rows, *rule, stdin=text).stdout.startswith("verified")
    assert run("verify", "camera.uvl", rows).returncode == 1
    # An expression alone may have its cubes in several files.
    cubes.write_text("1 0\n")
    assert run("verify", "-e", "a | b", cubes, "-", stdin="-1 2 0\n").stdout.startswith("verified")

    def checked(*arguments):
        lines = run("check", "--backend=blocking", "--format=json", *arguments).stdout.splitlines()
        return [int(json.loads(line)["results"][0]["count"]) for line in lines]

    assert checked("camera.uvl", "camera.xml", *rule) == [allsat2.count(rows)] * 2
    assert checked("bicycle.cnf", "-e", "motor") == [1, 32]
    assert checked("bicycle.cnf", "-e", "motor", "--input-format=dimacs") == [16]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("cat -> dog\n", 3),
        ("(" * 5000 + "a" + ")" * 5000, 1),
        ("!(" * 5000 + "a | b" + ")" * 5000, 3),
        ("c | d\np -> q\n", 9),
        ("x1\nx2\n!x3\n", 1),
        ("# The last line has no end.\ny = a & b", 4),
        ("features\nfeatures or tests\n", 2),
        ("c -> d\nc | table |\np cnf 2 1\n1 0\n", 2),
        ("c 1 a|b\n" * 40_000 + "p cnf 2 1\n1 0\n", 2),
        ("c x >= 1;\np cnf 2 1\n1 0\n", 2),
        ("a, !b\nb, !a\n", 2),
        ("* c\nx1 + x2 = 1;\n", 2),
    ],
    ids=lambda value: str(value)[:20],
)
def test_lookalikes(text, count):
    assert allsat2.count(read(text)) == count


@pytest.mark.parametrize(
    "text",
    [
        "a,b\nb,c\n",
        "a b\n",
        "a - b\n",
        "0 -> 1\n",
        "(a, b)\n",
        "size = big\n",
        "one\ntwo\n",
        "<?xml?>\n<graphml/>",
        "",
        "a\tb",
    ],
)
def test_what_is_no_formula_is_not_guessed_to_be_one(text):
    with pytest.raises(InputError, match=r"--graph.*--input-format"):
        read(text)


def test_a_warning_that_a_filter_raises_stays_a_warning():
    with pytest.raises(AllSatWarning, match="declares 2 clauses"):
        read("p cnf 1 2\n1 0\n")


def test_xml_of_another_kind():
    with pytest.raises(InputError, match="line 1: no reader knows this kind of XML"):
        read('<?xml version="1.0"?>\n<sbml/>')


def test_the_suffix_decides_where_the_content_does_not(tmp_path):
    for name, text in [
        ("f.RULES.gz", "one\ntwo\n"),
        ("f.bnet", "a, 1\n"),
        ("f.uvl", "p cnf 0 0\n"),
    ]:
        (tmp_path / name).write_bytes(gzip.compress(text.encode()))
        assert allsat2.count(tmp_path / name) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "camera.uvl --input-format=uml",
            "no input format 'uml'; choose from dimacs, rules, aiger",
        ),
        ("camera.xml --input-format=openpsa", "line 2: expected <opsa-mef>"),
        ("camera.uvl --top=Zoom", "the format uvl has no outputs or gates"),
        ("-e a --top=a", "not an expression"),
        ("prices.csv --graph=ideals --input-format=rules", "not a graph"),
    ],
)
def test_misplaced_options(arguments, message):
    done = run("count", *arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@each_file
@pytest.mark.filterwarnings("ignore::allsat2.AllSatWarning")
def test_damage_gives_a_formula_or_an_input_error(name):
    rng, data = random.Random(1), (EXAMPLES / name).read_bytes()
    errors = 0
    for _ in range(400):
        at, other = rng.randrange(len(data)), rng.randrange(len(data))
        piece = rng.choice([b"", data[other : other + 9], rng.randbytes(1), b"{", b'"', b"\n"])
        damaged = data[:at] + piece + data[at + rng.choice([0, 1, 5, 9999]) :]
        try:
            read(damaged, rng.choice([None, FILES[name][0]]))
        except InputError as error:
            errors += str(error).startswith("<input>")
    assert errors > 50
    assert gc.isenabled()


def test_the_formulas_file_is_never_overwritten(tmp_path):
    (path := tmp_path / "f.rules").write_text("a | b\n")
    with pytest.raises(AllSatError):
        allsat2.write_rows(allsat2.solve(allsat2.read(path, rules="a")), path)
    assert path.read_text() == "a | b\n"


def test_a_time_out_stops_the_reading():
    text = "".join(f"a{at} ^ b{at}\n" for at in range(300_000))
    with pytest.raises(allsat2.TimeLimitError):
        allsat2.count(io.StringIO(text), timeout=0)


@pytest.mark.parametrize(("name", "used"), [("ideals.cnf", []), ("alarm.aag", ["aiger", "common"])])
def test_only_the_reader_in_use_is_imported(name, used):
    program = "import sys, allsat2; allsat2.count(sys.argv[1]); print(*sorted(sys.modules))"
    modules = subprocess.check_output([sys.executable, "-c", program, name], cwd=EXAMPLES).decode()
    prefix = "allsat2_plugins.readers."
    assert [m.removeprefix(prefix) for m in modules.split() if m.startswith(prefix)] == used
    assert ("formulas.dimacs" in modules) == (not used)


def test_the_reader_in_the_manual(plugin_env, tmp_path):
    env = plugin_env("teams", code_blocks(ROOT / "docs" / "readers.md", "python")[0])
    (path := tmp_path / "staff.teams").write_text("1: ann bob\n2: bob cy di\n")
    done = run("solve", path, "-e", "!di", "--format=names", env=env)
    assert (done.stdout, done.stderr) == ("bob cy\n", "")
    assert "line 1" in run("count", "-", "--input-format=teams", stdin="ann", env=env).stderr


@pytest.fixture
def add_reader():
    def add(**fields):
        class Plugin:
            @hookimpl
            def allsat2_readers(self):
                yield Reader(**{"name": "guest", "load": None} | fields)

        _registry.registry().add(Plugin(), "tests")

    yield add
    _registry.registry().readers.pop("guest", None)


def test_a_strangers_json_is_not_taken_for_rows(add_reader, tmp_path):
    def read_json(file):
        file.weights = {1: "1/3"}
        return allsat2.Formula(json.loads(file.text())["clauses"], names={1: "a"})

    add_reader(suffixes={".json"}, load=lambda: read_json)
    (path := tmp_path / "f.json").write_text('{"clauses": [[1]]}')
    assert true_sets(allsat2.read(path)) == [["a"]]
    assert 3 * allsat2.count(path, weights=True) == 1
    allsat2.solve_to_file([[1, 2]], path)
    assert allsat2.count(path) == 3


@pytest.mark.parametrize("load", [lambda: 1 / 0, lambda: lambda file: [[1]], lambda: lambda f: f.x])
def test_a_reader_that_fails_is_named(add_reader, load):
    add_reader(load=load)
    with pytest.raises(BackendError, match="the reader guest failed"):
        read("x", "guest")


def test_broken_records_harm_no_other_reader(add_reader):
    with pytest.raises(ValueError, match="suffixes"):
        add_reader(suffixes=".abc")
    with pytest.warns(AllSatWarning, match="provide a reader 'dimacs'"):
        add_reader(name="dimacs")
    add_reader(suitability=lambda start: 1 / 0)
    with pytest.warns(AllSatWarning, match="the reader guest is broken"):
        assert allsat2.count(read("a | b")) == 3
