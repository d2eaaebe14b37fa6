"""The row format: its schema, its writer and its reader."""

import gzip
import io
import json
import random
import warnings
from pathlib import Path

import jsonschema
import pytest

import allsat2
import formulas
from allsat2 import AllSatWarning, InputError, Row
from harness import EXAMPLES, ROOT, SCHEMA, VALIDATOR, parse_row_file
from oracles import decimal_text

# Version 1, with every field. This text must open in every later release.
STORED = (
    '{"type":"header","format":"allsat2-rows","version":1,"num_vars":9,"backend":"other",'
    f'"formula_sha256":"{"0" * 64}","variables":[1,2,3,4,9,6],"assumptions":[-7],'
    '"names":{"1":"caf\\u00e9"},"wildcards":true,"shard":{"index":2,"of":3},"options":{"a":"b"}}\n'
    '{"type":"row","pattern":"w2ww1w","implies":[[1,[3,-4]]],"equal":[[3,-6]],"count":"10"}\n'
    '{"type":"row","pattern":"220201","count":"8"}\n'
    '{"type":"summary","rows":2,"count":"18","complete":true}\n'
)
# Version 2 adds a field to a shard's header.
STORED_2 = STORED.replace('"version":1', '"version":2').replace(
    '"options"', '"search":"a","options"'
)
# Version 3 adds the selection.
STORED_3 = (
    '{"type":"header","format":"allsat2-rows","version":3,"num_vars":3,"backend":"other",'
    f'"formula_sha256":"{"0" * 64}","only":"minimal","size":{{"least":1,"most":2}}}}\n'
    '{"type":"row","pattern":"011","count":"1"}\n'
    '{"type":"summary","rows":1,"count":"1","complete":true}\n'
)


def written(rows, format="jsonl"):
    text = io.StringIO()
    allsat2.write_rows(rows, text, format)
    return text.getvalue()


def read(text):
    return allsat2.read_rows(io.StringIO(text), wildcards=True)


def test_version_2_opens_and_is_written_only_where_it_is_needed():
    assert read(STORED_2).header.search == "a"
    assert list(read(STORED_2)) == list(read(STORED))
    assert written(read(STORED_2)) == STORED_2
    first = json.loads((ROOT / "schemas" / "rows-v1.schema.json").read_text())
    for line in written(read(STORED)).splitlines():
        jsonschema.validate(json.loads(line), first)


def test_version_3_opens():
    rows = read(STORED_3)
    assert (rows.header.only, rows.header.size) == ("minimal", range(1, 3))
    assert written(rows) == STORED_3


def test_the_schema_is_sound_and_shipped():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert allsat2.row_schema() == SCHEMA


@pytest.mark.parametrize(
    "record",
    [
        {"type": "row", "pattern": "013", "count": "1"},
        {"type": "row", "pattern": "01", "count": 1},
        {"type": "row", "pattern": "01", "count": "01"},
        {"type": "row", "pattern": "ww", "count": "2"},
        {"type": "row", "pattern": "22", "equal": [[1, 2]], "count": "2"},
        {"type": "row", "pattern": "ww", "implies": [[1, [0]]], "count": "3"},
        {"type": "summary", "rows": 0, "count": "0", "complete": False},
        {"type": "summary", "rows": 0, "count": "0", "complete": True, "reason": "limit"},
        {"type": "header", "format": "allsat2-rows", "version": 1},
    ],
)
def test_the_schema_rejects(record):
    assert not VALIDATOR.is_valid(record)


def test_a_stored_file_opens_whole_and_is_written_back_unchanged():
    parse_row_file(STORED)
    stream = read(STORED)
    assert (stream.header.names, stream.header.shard) == ({1: "café"}, (2, 3))
    variables = [1, 2, 3, 4, 9, 6]
    assert list(stream) == [
        Row("w2ww1w", variables, implies=[(1, [3, -4])], equal=[[3, -6]]),
        Row("220201", variables),
    ]
    assert stream.summary == allsat2.Summary(rows=2, count=18)
    assert written(read(STORED)) == STORED


def test_any_layout_of_the_json_is_read(tmp_path):
    lines = [json.dumps(json.loads(line), sort_keys=True) for line in STORED.splitlines()]
    path = tmp_path / "rows.jsonl.gz"
    path.write_bytes(gzip.compress("\r\n\r\n".join(lines).encode("utf-8-sig")))
    assert written(allsat2.read_rows(path, wildcards=True)) == STORED


def test_many_blocks_through_a_file(tmp_path):
    arguments = formulas.path(36), range(36, 1, -1), [-5]
    summary = allsat2.write_rows(allsat2.solve(*arguments), tmp_path / "rows.jsonl")
    stream = allsat2.read_rows(tmp_path / "rows.jsonl")
    assert list(stream) == list(allsat2.solve(*arguments))
    assert (stream.header, stream.summary) == (allsat2.solve(*arguments).header, summary)
    assert summary.rows > 4096


@pytest.mark.parametrize("backend", ["aii", "aii-paper"])
def test_counts_of_over_4300_digits(backend):
    text = written(allsat2.solve([[1]], num_vars=20_001, backend=backend))
    _, (row,), summary = parse_row_file(text)
    assert row["count"] == summary["count"] == decimal_text(2**20_000)
    stream = read(text)
    assert [row.count for row in stream] == [2**20_000]
    assert summary["count"] in repr(stream.summary)
    assert written(read(text), "table").endswith(f"1 row, {summary['count']} models\n")


def test_a_file_cut_at_any_byte_gives_its_whole_rows_and_says_so():
    everything = list(read(STORED))
    for end in range(STORED.index("\n"), len(STORED) - 1):
        stream = read(STORED[:end])
        with pytest.warns(AllSatWarning, match="incomplete"):
            rows = list(stream)
        assert rows == everything[: STORED[: end + 1].count("\n") - 1]
        assert stream.summary.reason == "truncated"


def test_an_incomplete_file_stays_incomplete_when_copied():
    text = written(allsat2.solve(EXAMPLES / "ideals.cnf", limit=2))
    with pytest.warns(AllSatWarning, match=r"incomplete \(limit\)"):
        assert written(read(text)) == text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (STORED, "", "line 1: this is not a row file"),
        (STORED, "p cnf 1 1\n", "line 1: this is not a row file"),
        ('"version":1', '"version":5', "line 1: format version 5 needs a newer"),
        ('"version":1', '"version":1,"search":"a"', "line 1: bad header: version"),
        ('"num_vars":9', '"num_vars":8', "line 1: variables: there is no variable 9"),
        ('"num_vars":9', '"num_vars":"9"', "line 1: bad header: num_vars"),
        ('"index":2', '"index":4', "line 1: the shard's index"),
        ('"wildcards":true,', "", "line 2: the row has wildcards"),
        ("[[3,-6]]", "[[6,3]]", "line 2: of an `equal`"),
        ('"10"}', '"10"', "line 2: .* is not JSON"),
        ('"10"}', '"10","count":"10"}', "line 2: a field is given twice"),
        ('"10"', '"11"', "line 2: the row holds '10' models, not '11'"),
        ('"220201"', '"22020"', "line 3: the pattern has 5 positions for 6"),
        ('"220201"', '"22020x"', "line 3: bad row: pattern"),
        ('"8"', '"4"', "line 3: the row holds '8' models"),
        ('"rows":2', '"rows":3', "line 4: the summary says 3 rows"),
        ('"18"', '"19"', "line 4: the rows hold '18' models"),
        (STORED, STORED + STORED, "line 5: there is more after the summary"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_are_named_with_their_line(old, new, message):
    with pytest.raises(InputError, match=message):
        list(read(STORED.replace(old, new)))


def test_any_bytes_give_rows_or_a_clear_error():
    rng = random.Random(0)
    outcomes = set()
    for _ in range(500):
        content = bytearray(STORED.encode())
        at = rng.randrange(len(content))
        noise = rng.choice([b"", b"0", b"-", b".0", b"e999", b"\\n", b"[", rng.randbytes(1)])
        content[at : at + rng.randint(0, 1)] = noise
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", AllSatWarning)
            try:
                outcomes.add(type(list(allsat2.read_rows(io.BytesIO(content)))))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {list, InputError}


def test_a_stream_that_is_dropped_unread_closes_its_file_at_once(tmp_path, monkeypatch):
    (tmp_path / "rows").write_text(STORED)
    opened, open_path = [], Path.open
    monkeypatch.setattr(
        Path, "open", lambda *a, **k: opened.append(open_path(*a, **k)) or opened[-1]
    )
    assert allsat2.read_rows(tmp_path / "rows").header.num_vars == 9
    assert opened[0].closed


def test_rows_that_were_read_from_are_not_written_as_complete():
    stream = allsat2.solve(EXAMPLES / "ideals.cnf")
    next(stream)
    with pytest.raises(InputError, match="would be missing"):
        written(stream)


def test_a_time_out_is_written_and_then_raised():
    text = io.StringIO()
    with pytest.raises(allsat2.TimeLimitError):
        allsat2.write_rows(allsat2.solve(formulas.pigeonhole(14), timeout=0.1), text)
    assert parse_row_file(text.getvalue())[2]["reason"] == "timeout"
