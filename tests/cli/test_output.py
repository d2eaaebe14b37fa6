"""Output for other programs: csv and json, so many models, and packed files."""

import bz2
import gzip
import io
import itertools
import json
import lzma
import random

import pandas
import pytest

import allsat2
from allsat2._io import sink, text
from allsat2._types.block import RowList, first_models
from harness import EXAMPLES, POSET, parse_row_file, random_wildcard_row, run, text_of

BICYCLE = EXAMPLES / "bicycle.cnf"
NAMES = list(allsat2.read_dimacs(BICYCLE).names.values())
READERS = {"csv": pandas.read_csv, "json": pandas.read_json}
SUFFIXES = [".gz", ".bz2", ".xz", ".zst"]
MANY = allsat2.Formula([], 60).to_dimacs()


def table_of(format, *arguments, **options):
    return READERS[format](io.StringIO(run(*arguments, "--format", format, **options).stdout))


def as_literals(table):
    return [[v if value else -v for v, value in enumerate(line, 1)] for line in table.to_numpy()]


@pytest.mark.parametrize("format", READERS)
def test_pandas_reads_the_models(format):
    models = list(allsat2.enum_models(BICYCLE))
    for options in ([], ["--jobs=2"], ["--wildcards"]):
        table = table_of(format, "solve", BICYCLE, *options)
        assert (list(table), as_literals(table)) == (NAMES, models)
    assert as_literals(table_of(format, "solve", BICYCLE, "-n", 5)) == models[:5]
    table = table_of(format, "sample", BICYCLE, "-n", 3000, "--seed", 1)
    assert (list(table), as_literals(table)) == (NAMES, allsat2.sample(BICYCLE, 3000, 1))
    rows = run("solve", BICYCLE, "--wildcards").stdout
    assert sorted(as_literals(table_of(format, "convert", "-", stdin=rows))) == sorted(models)


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize("command", ["solve", "sample"])
def test_pandas_reads_that_there_are_none(format, command):
    assert len(table_of(format, command, "-e", "a & !a")) == 0


def test_a_name_stays_text_and_a_column_stays_apart():
    names = ["=1+1", "a,b", 'say "x"', "007", "NA", "100%", "twin", "twin", "é\x1b"]
    file = "".join(f"c {v} {name}\n" for v, name in enumerate(names, 1)) + "p cnf 10 0\n"
    apart = [*names[1:7], "twin (8)"]
    assert list(table_of("csv", "sample", "-", stdin=file)) == ["'=1+1", *apart, "é\\x1b", "10"]
    (model,) = json.loads(run("sample", "-", "--format=json", stdin=file).stdout)
    assert list(model) == ["=1+1", *apart, "é\x1b", "10"]


@pytest.mark.parametrize("command", [["solve"], ["sample", "-n", 10**12]])
def test_data_that_is_cut_short_says_so_and_can_be_read(command, tmp_path):
    for format in READERS:
        target = tmp_path / f"cut.{format}.xz"
        for seconds in (0.5, 2, 8):  # On a slow machine, the first may pass before any model.
            flags = "--format", format, "--timeout", seconds, "-o", target
            assert run(*command, "-", *flags, stdin=MANY).returncode == 3
            if target.exists() and len(lzma.decompress(target.read_bytes()).splitlines()) > 3:
                break
        content = lzma.decompress(target.read_bytes())
        if format == "csv":
            assert content.splitlines()[-1].startswith(b"# incomplete")
            assert set(pandas.read_csv(target, comment="#").to_numpy().flat) == {0, 1}
        else:
            assert list(json.loads(content)[-1]) == ["incomplete"]


def test_the_first_models_of_any_rows():
    rng = random.Random(0)
    for _ in range(200):
        block = RowList((random_wildcard_row(rng, 7)[0] for _ in range(3)), None)
        models = [model for row in block for model in row.models()]
        count = rng.randint(1, len(models))
        assert [m for row in first_models(block, count) for m in row.models()] == models[:count]


@pytest.mark.parametrize("options", [[], ["--wildcards"], ["--jobs=2"]])
@pytest.mark.parametrize("n", [0, 1, 7, 22, 23])
def test_solve_stops_after_n_models(n, options):
    done = run("solve", "ideals.cnf", "-n", n, *options)
    *_, summary = parse_row_file(done.stdout)
    assert (int(summary["count"]), summary["complete"]) == (min(n, 22), n >= 22)
    assert (done.returncode, "stopped by -n" in done.stderr) == (0, n < 22)


@pytest.mark.parametrize(("format", "titles"), [("models", 0), ("names", 0), ("csv", 1)])
def test_the_first_n_models_are_those_of_the_whole_list(format, titles):
    file = allsat2.Formula([[1, 2, 3], [-1, 4]], 15).to_dimacs()
    lines = run("solve", "-", "--format", format, stdin=file).stdout.splitlines()
    for n in (1, 12_345):
        some = run("solve", "-", "--format", format, "-n", n, stdin=file).stdout.splitlines()
        assert [x for x in some if not x.startswith("c inc")] == lines[: titles + n]


def test_n_goes_with_a_limit_and_with_a_huge_row():
    *_, summary = parse_row_file(run("solve", "ideals.cnf", "-n", 20, "--limit", 1).stdout)
    assert (summary["count"], summary["complete"]) == ("4", False)
    _, rows, summary = parse_row_file(run("solve", "-", "-n", 10**15, stdin=MANY).stdout)
    assert int(summary["count"]) == 10**15 > 60 > len(rows)
    assert "--limit" in run("solve", "ideals.cnf", "-n", 1, "--resume", "-o", "x").stderr


def test_the_suffix_says_how_to_pack(tmp_path):
    plain = run("solve", BICYCLE).stdout.encode()
    for suffix, module in {".gz": gzip, ".BZ2": bz2, ".xz": lzma}.items():
        assert run("solve", BICYCLE, "-o", tmp_path / f"x.jsonl{suffix}").stderr == ""
        assert module.decompress((tmp_path / f"x.jsonl{suffix}").read_bytes()) == plain
    run("compile", BICYCLE, "-o", tmp_path / "saved.zst")
    assert (tmp_path / "saved.zst").read_bytes().startswith(b"\x28\xb5")
    assert run("count", tmp_path / "saved.zst").stdout == run("count", BICYCLE).stdout
    run("sample", "-e", "a & !a", "-o", tmp_path / "none.gz")
    assert gzip.decompress((tmp_path / "none.gz").read_bytes()) == b""


def test_a_failure_leaves_a_packed_file_as_it_was(tmp_path):
    (tmp_path / "x.gz").write_bytes(b"precious")
    assert "unchanged" in run("solve", "-e", "a &", "-o", tmp_path / "x.gz").stderr
    assert (tmp_path / "x.gz").read_bytes() == b"precious"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_what_we_pack_is_never_taken_for_a_bomb(suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(text, "_SUSPECT_BYTES", 1 << 21)
    path, clauses = tmp_path / f"wide{suffix}", [range(1, 41)]
    allsat2.solve_to_file(clauses, path, num_vars=100_000)
    assert allsat2.count(path) == (2**40 - 1) << 99_960


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_packed_file_is_resumed_to_the_same_bytes(suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(sink, "_PART_BYTES", 5000)
    path = tmp_path / f"rows{suffix}"
    summary = allsat2.solve_to_file(POSET, path)
    whole = path.read_bytes()
    for limit in (0, 3, summary.rows // 2):
        allsat2.solve_to_file(POSET, path, limit=limit)
        assert allsat2.solve_to_file(POSET, path, resume=True) == summary
        assert path.read_bytes() == whole
    for size in (len(whole) // 2, len(whole) - 1, len(whole)):
        path.write_bytes(whole[:size])
        assert allsat2.solve_to_file(POSET, path, resume=True) == summary
        assert path.read_bytes() == whole


def test_a_plain_file_with_a_packed_name_is_resumed_as_it_is(tmp_path):
    (path := tmp_path / "rows.gz").write_bytes(text_of(POSET, limit=5))
    allsat2.solve_to_file(POSET, path, resume=True)
    assert path.read_bytes() == text_of(POSET)


def test_another_packed_file_is_not_resumed(tmp_path):
    rows, path = text_of(POSET, limit=50), tmp_path / "rows.gz"
    in_mid_line = gzip.compress(rows[:1000]) + gzip.compress(rows[1000:])
    for content in (gzip.compress(b"other\n"), gzip.compress(rows)[:30], in_mid_line):
        path.write_bytes(content)
        with pytest.raises(allsat2.InputError, match="cannot resume"):
            allsat2.solve_to_file(POSET, path, resume=True)
        assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("arguments", "name", "hint"),
    [
        ("solve", "x.csv", "--format csv"),
        ("solve", "x.json.gz", "--format json"),
        ("solve", "x.xlsx", "--format offers"),
        ("sample", "x.csv", "--format csv"),
        ("marginals", "x.csv", "--format csv"),
        ("compile", "x.nnf", "--format d4"),
        ("solve --format=csv", "x.csv", ""),
        ("solve", "x.zip", "not packed"),
        ("sample", "x.txt", ""),
        ("solve", "x.rows", ""),
    ],
)
def test_a_suffix_that_promises_another_format_gets_a_hint(arguments, name, hint, tmp_path):
    done = run(*arguments.split(), BICYCLE, "-o", tmp_path / name)
    assert (done.returncode, hint in done.stderr, bool(done.stderr)) == (0, True, bool(hint))


def test_the_numbers_of_labels_are_explained_beside_the_output():
    for command, format in itertools.product(["solve", "sample", "best"], ["models", "names"]):
        done = run(command, "-", "--graph=ideals", f"--format={format}", stdin="ant bee\n")
        assert ("1=ant 2=bee" in done.stderr) == (format == "models")
    assert run("solve", "-e", "a & !b", "--format=models").stdout == "1 -2 0\n"
    assert run("solve", BICYCLE, "--format=models").stderr == ""
