"""`Row`, with and without wildcards."""

import pickle
import random

import pytest

from allsat2 import InputError, Row
from allsat2._types.block import RowList
from allsat2._types.diagram import RowDiagram, member_at, rank_in
from allsat2._types.impose import restrict
from allsat2._types.row import shape_of
from harness import patterns, random_wildcard_row
from oracles import as_bits, brute_force, members


def test_a_projected_row():
    row = Row("120", [7, 2, 5])
    assert (row.count, row.literals()) == (2, [7, -5])
    assert list(row.models()) == [[7, -2, -5], [7, 2, -5]]
    assert [1, 2, -5, 7] in row
    assert [2, 5, 7] not in row
    assert pickle.loads(pickle.dumps(row)) == row != Row("120")
    assert eval(repr(row)) == row


def test_the_empty_row_holds_the_empty_model():
    assert list(Row("").models()) == [[]]


def test_membership_needs_a_whole_model():
    with pytest.raises(InputError, match="variable 2"):
        assert [1] in Row("12")


def test_wildcard_rows_against_brute_force():
    rng = random.Random(0)
    for _ in range(100):
        row, clauses = random_wildcard_row(rng, 8)
        expected = brute_force(clauses, 8)
        assert row.count == len(expected)
        assert sorted(map(as_bits, row.models())) == expected
        assert members(patterns(row.expand())) == expected
        assert [as_bits(model) for model in Row("2" * 8).models() if model in row] == expected


def test_the_members_of_a_row_are_numbered_and_can_be_restricted():
    rng = random.Random(1)
    for _ in range(200):
        row, clauses = random_wildcard_row(rng, 8)
        expected = brute_force(clauses, 8)
        numbered = [member_at(row, rank) for rank in range(row.count)]
        assert sorted(numbered) == expected
        assert [rank_in(row, member) for member in numbered] == list(range(row.count))
        assert all(rank_in(row, other) is None for other in {*members(["2" * 8])} - {*expected})
        true_counts = RowDiagram([RowList([row], None)], None).true_counts()
        assert true_counts == [column.count("1") for column in zip(*expected, strict=True)]
        fixed = {position: rng.choice("01") for position in rng.sample(range(8), 2)}
        shapes = restrict(row.variables, shape_of(row), fixed)
        parts = [Row(pattern, implies=b.implies, equal=b.equal) for pattern, b in shapes]
        assert sorted(as_bits(model) for part in parts for model in part.models()) == [
            model for model in expected if all(model[at] == bit for at, bit in fixed.items())
        ]


@pytest.mark.parametrize(
    ("pattern", "fields", "message"),
    [
        ("13", {}, "'3' in a pattern"),
        (b"1", {}, "must be a str"),
        ("1", {"variables": [1, 2]}, "1 positions for 2 variables"),
        ("w", {}, "variable 1 must be"),
        ("w2", {"equal": [[1, 2]]}, "variable 2 must be"),
        ("w", {"equal": [[1]]}, "two literals"),
        ("w", {"implies": [(1, [])]}, "conclusion"),
        ("www", {"implies": [(1, [2]), (3, [-2])]}, "twice in `implies`"),
        ("www", {"equal": [[1, 2], [2, 3]]}, "twice in `equal`"),
        ("www", {"implies": [(1, [2])], "equal": [[3, 2]]}, "only the first"),
    ],
)
def test_malformed_rows(pattern, fields, message):
    with pytest.raises(InputError, match=message):
        Row(pattern, **fields)
