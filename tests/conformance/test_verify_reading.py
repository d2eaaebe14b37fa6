"""What `verify` makes of row files and of other tools' output, and that neither can fool it."""

import io
import json
import pickle
import random

import pytest

import allsat2
from allsat2.cli.toolkit import RowFiles, Text
from allsat2_conformance import verify
from allsat2_conformance._verify.claim import Claim, OutsideProjectionError
from allsat2_conformance._verify.packed import Packer
from formulas import signed
from harness import POSET, random_wildcard_row, text_of

pytestmark = pytest.mark.kernel

CLAUSES = [[1, 2], [2, 3]]
NO_MODELS = [[1], [-1]]
RIGHT = "v 2 0\nv 1 -2 3 0\n"


def kinds_of(clauses, *texts):
    return [fault.kind for fault in verify(clauses, *map(io.StringIO, texts))]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("2 0\n1 -2 3 0\n", []),
        ("2\n1 -2 3\n", []),
        ("v 2\nv 1 -2 3\n", []),
        ("1\n-2\n3 0 2 0\n", []),
        ("\t2  2 0\r\n\n1 -2 3 0", []),
        ("banner 1.0\ns SATISFIABLE\nv 2 0\nv 1 -2\nv 3 0\ns SOLUTIONS 5\n", []),
        (f"v1.0\nversion 2\n{RIGHT}5\n", []),
        (f"{RIGHT}s SOLUTIONS 5\nc Models : 5\n", []),
        ("s SATISFIABLE\nv 2 0\ns SATISFIABLE\nv 1 -2 3 0\ns UNSATISFIABLE\n", []),
        ("2 0\n1 -2 3 0\ns SOLUTIONS 6\n", ["count"]),
        (f"s SOLUTIONS 6\n{RIGHT}s SOLUTIONS 5\n", ["count"]),
        (f"s UNSATISFIABLE\n{RIGHT}", ["count"]),
        (f"{RIGHT}s UNSATISFIABLE\n", ["count"]),
        (f"s SATISFIABLE\n{RIGHT}s UNSATISFIABLE\n", ["count"]),
        ("s SATISFIABLE\nv 2 0\ns UNSATISFIABLE\ns SATISFIABLE\nv 1 -2 3 0\n", ["count"]),
        ("s SOLUTIONS 5\n", ["missing", "count"]),
        ("s SATISFIABLE\n", ["missing"]),
        ("s UNSATISFIABLE\n", ["missing"]),
        ("2 0\n1 3 0\n", ["overlap"]),
        ("2 0\nc incomplete\n", ["missing", "incomplete"]),
        ("", ["missing"]),
        ("0\n", ["non-model"]),
    ],
)
def test_other_tools_output(text, kinds):
    assert kinds_of(CLAUSES, text) == kinds


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("", []),  # as `solve --format cubes` writes it
        ("s UNSATISFIABLE\nc Models : 0\n", []),
        ("s SOLUTIONS 0\n", []),
        ("s SATISFIABLE\n", ["count"]),
        ("s SATISFIABLE\ns UNSATISFIABLE\n", ["count"]),
        ("s SOLUTIONS 1\n", ["count"]),
        ("s UNSATISFIABLE\ns mc 1\n", ["count"]),
        ("s UNKNOWN\n", ["incomplete"]),
    ],
)
def test_output_for_a_formula_without_models(text, kinds):
    assert kinds_of(NO_MODELS, text) == kinds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 0\n1 -2 3\n", "line 2: the last cube does not end with 0"),
        ("2 -2 0\n", "line 1: variable 2 has both values"),
        ("2\n-2 0\n", "line 2: variable 2 has both values"),
        ("\n9 0\n", "line 2: the formula has no variable 9"),
        ("-4294967297 0\n", "line 1: the formula has no variable 4294967297"),
        (f"{2**64 + 2} 0\n", "line 1: expected literals"),
        ("two\n", "line 1: expected literals, found 'two'"),
        *((f"2 0\n{line}\n", "line 2: expected literals") for line in ("02 0", "-0", "1-2", "-")),
        (f"{RIGHT}-2 0\n", "line 3: other cubes start with 'v ', but '-2 0' does not"),
        (f"-1 -2\n{RIGHT}", "line 1: other cubes start with"),
        (f"{RIGHT}V -2 0\n", "line 3: other cubes start with"),
        ("v 2\n1\nv 0\nv 1 -2 3 0\n", "line 2: other cubes start with"),
        ("v 2\n1\nv 1 -2 3\n", "line 2: other cubes start with"),
        (f"{RIGHT}s SOLUTIONS -5\n", "line 3: expected a count"),
    ],
)
def test_a_bad_line_is_named(text, message):
    (fault,) = verify(CLAUSES, io.StringIO(text))
    assert fault.kind == "format"
    assert message in fault.message


def test_several_files_of_cubes_are_one_list():
    assert kinds_of(CLAUSES, "v 2 0\n", "s UNSATISFIABLE\n", "1 -2 3\n") == []
    (fault,) = verify(CLAUSES, io.StringIO(RIGHT), io.StringIO("1 2 3 0\n"))
    assert (fault.kind, fault.rows) == ("overlap", (1, 3))


def test_a_hidden_variable_in_a_cube_has_an_error_of_its_own():
    with pytest.raises(OutsideProjectionError, match="line 1: variable 2 is not in the projection"):
        Claim([3, 1]).add_lines(Text(io.StringIO("1 2 0\n")), 3)


def read_with(read_run, data):
    try:
        stream = RowFiles([Text(io.BytesIO(data))]).rows(False, read_run)
        return list(stream), stream.summary
    except allsat2.InputError as error:
        return type(error), str(error)


def wild_file(rng, width):
    header, *_ = text_of(allsat2.Formula([], width), wildcards=True).splitlines()
    rows = [random_wildcard_row(rng, width)[0] for _ in range(3)]
    records = [
        {"type": "row", "pattern": row.pattern}
        | {name: bonds for name, bonds in (("implies", row.implies), ("equal", row.equal)) if bonds}
        | {"count": str(row.count)}
        for row in rows
    ]
    total = str(sum(row.count for row in rows))
    records.append({"type": "summary", "rows": 3, "count": total, "complete": True})
    lines = (json.dumps(record, separators=(",", ":")).encode() for record in records)
    return b"\n".join([header, *lines, b""])


@pytest.mark.parametrize("wildcards", [False, True])
def test_the_quick_readers_agree_with_the_slow_one_on_damaged_files(wildcards):
    rng = random.Random(0)
    plain = text_of([[1, 2, 3], [-4, 5], [8, 9]])
    outcomes = set()
    for _ in range(400):
        data = bytearray(wild_file(rng, rng.choice([7, 9, 66])) if wildcards else plain)
        at = rng.randrange(data.index(b"\n") + 1, len(data))
        symbol = rng.choice([rng.randrange(256), *b'0123456789w-,[]"\n '])
        data[at : at + rng.choice([0, 1, 1, 1])] = rng.choice([[], [symbol], [symbol], [symbol]])
        expected = read_with(lambda lines, header: None, data)
        assert read_with(Packer().read_run, data) == read_with(None, data) == expected
        outcomes.add(expected[0] if isinstance(expected[0], type) else "read")
    assert len(outcomes) == 3


def test_bonds_are_taken_exactly_if_a_row_takes_them():
    rng = random.Random(1)
    taken = 0
    for _ in range(3000):
        implies, equal = (
            [
                tuple(signed(rng, rng.randint(1, 6)) for _ in range(rng.choice([1, 2, 2, 3])))
                for _ in range(rng.choice([0, 1, 1, 2]))
            ]
            for _ in range(2)
        )
        bound = {abs(literal) for bond in implies + equal for literal in bond}
        bound ^= {rng.randint(1, 40)}
        pattern = "".join("w" if v in bound else "2" for v in range(1, 7))
        claim = Claim(range(1, 7))
        try:
            row = allsat2.Row(pattern, implies=[(b[0], b[1:]) for b in implies], equal=equal)
        except allsat2.InputError:
            assert not claim.rows.add_row(pattern, implies, equal)
        else:
            assert claim.rows.add_row(pattern, implies, equal)
            assert (list(claim.patterns), claim.count()) == ([pattern], row.count)
            taken += 1
    assert taken > 300


def test_only_the_three_symbols_make_a_plain_pattern():
    for place in (0, 7, 8, 63, 64):
        patterns = {chr(code): "2" * place + chr(code) + "1" * (64 - place) for code in range(300)}
        rows = Claim(range(1, 66)).rows
        assert [s for s, pattern in patterns.items() if rows.add_patterns([pattern])] == [*"012"]
    with pytest.raises(allsat2.InputError, match="row 2 is not a well-formed row over 2 variables"):
        Claim([1, 2], ["01", "011"])


def test_rows_keep_their_numbers_where_the_readers_take_turns():
    formula = allsat2.generate(40, 1, 8, 500, seed=1)
    header, *rows, summary = text_of(formula).splitlines(keepends=True)
    rows[3] = json.dumps(json.loads(rows[3])).encode() + b"\n"
    assert len(b"".join(rows)) > 300_000
    assert verify(formula, io.BytesIO(b"".join([header, *rows, summary]))) == []
    overlap, _ = verify(formula, io.BytesIO(b"".join([header, *rows, rows[5]])))
    assert overlap.rows == (6, len(rows) + 1)


@pytest.mark.parametrize("field", ['"variables":[1,1]', '"variables":[true]', '"names":{"0":"a"}'])
def test_a_faulty_list_in_the_header_is_refused(field):
    text = text_of(CLAUSES).decode().replace('"backend"', f'{field},"backend"')
    (fault,) = verify(CLAUSES, io.StringIO(text))
    assert "line 1: bad header" in fault.message


@pytest.mark.parametrize("wildcards", [False, True])
def test_a_claim_survives_pickling(wildcards):
    rows = list(stream := allsat2.solve(POSET[:40], wildcards=wildcards, limit=5))
    claim = Claim(stream.header.columns)
    claim.add_rows(allsat2.solve(POSET[:40], wildcards=wildcards, limit=5))
    copy = pickle.loads(pickle.dumps(claim))
    assert list(copy.patterns) == [row.pattern for row in rows]
    assert (copy.patterns[-1], copy.literals(2)) == (rows[-1].pattern, rows[2].literals())
    assert (copy.count(), copy.wild, copy.incomplete) == (stream.summary.count, wildcards, "limit")
