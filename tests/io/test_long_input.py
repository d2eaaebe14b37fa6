"""Long bad input is dealt with at once. In quadratic time, each of these would outlast its test."""

import io

import pytest

import allsat2
from allsat2 import InputError, graphs
from allsat2._io.tables.literals import read_costs
from allsat2._io.text import Text
from allsat2._io.vocabulary import Vocabulary

pytestmark = pytest.mark.filterwarnings("ignore::allsat2.AllSatWarning")

LENGTH = 1_000_000
READERS = {
    "dimacs": lambda text: allsat2.count(io.StringIO(text), weights=True),
    "table": lambda text: read_costs(Text(io.StringIO(text)), Vocabulary({1: "a"}, 1, False), [1]),
    "name": lambda text: allsat2.count([[1]], assumptions=[text], names={1: "a"}),
    "weight": lambda text: allsat2.count([[1]], weights={1: text}),
    "rows": lambda text: list(allsat2.read_rows(io.StringIO(text))),
    "expression": allsat2.parse,
    "file": lambda text: allsat2.read(io.StringIO(text)),
}


@pytest.mark.parametrize(
    ("reader", "start", "piece", "end"),
    [
        ("dimacs", "p cnf 1 0\nc p weight 1 ", "1", "x 0"),
        ("dimacs", "p cnf 1 0\nc MUST MULTIPLY BY ", "1", "x"),
        ("dimacs", "p cnf 1 1\n1", " ", "x 0"),
        ("table", "a,", "1", "x"),
        ("table", "a;1", ".000", "x"),
        ("table", "a,1", " #", "x,y"),
        ("name", "a", " ", "x"),
        ("name", "a", "=", "x"),
        ("weight", "", "1", "x"),
        ("rows", '{"type":"', "1", ""),
        ("expression", "a[", "1,", ""),
        ("file", "aag 1 1 0 1 0\n2\n2", " ", "x"),
        ("file", "aag 1 1 0 1 0\n2\n2\ni0", " ", ""),
        ("file", "min: ", "1", ".5 x1 ;"),
        ("file", "* w", " 1", "y\nmin: ;"),
        ("file", "", "= ", "x"),
        ("file", "", "/* ", ""),
        ("file", "features\n", "\n", "x"),
        ("file", "features\n\tR", " ", "\fx"),
        ("file", "features\n\tR {a ", "1", "x"),
        ("file", "features\n\tR {a [", " ", "x"),
        ("file", "targets, factors\na, b", " ", "x"),
        ("file", "a,", "b", ""),
        ("file", "<!DOCTYPE a><opsa-mef>", "&a", ""),
        ("file", "<", "<!--", ""),
        ("matrix", "0 ", "0", "1x\n0 0"),
        ("gml", "x", "\n", "y"),
        ("edgelist", 'a {"', ":", "x"),
        ("edgelist", "a", " # x", ",b"),
        ("edgelist", "a -> b", " [x]", "y"),
        ("adjlist", "a: b ", "-", "x"),
    ],
)
def test_a_long_run_of_one_thing(reader, start, piece, end):
    read = READERS.get(reader, lambda text: graphs.read_graph(io.StringIO(text), reader))
    message = ""
    try:
        read(start + piece * (LENGTH // len(piece)) + end)
    except InputError as error:
        message = str(error)
    assert len(message) < 500
