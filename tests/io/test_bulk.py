"""What is read or tidied in bulk is the same as by the plain way."""

import io
import random
import warnings

import pytest

import allsat2
import formulas
from allsat2 import graphs
from allsat2._io.graphs import dimacs_graph, edge_list
from allsat2.plugin import simplify

pytestmark = pytest.mark.kernel

FLAWS = ["", "0", "07", "-3", "1.5", "x", "e", "5e", " ", "9" * 20, "4 4", "\n", "\nc", "#", ","]


def outcome(text):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        try:
            graph = graphs.read_graph(io.BytesIO(text.encode()))
        except allsat2.InputError as error:
            return str(error)
    return list(graph.labels), graph.edges, [str(notice.message) for notice in notices]


@pytest.mark.parametrize(
    ("top", "line"),
    [
        ("c a graph\np edge 60 120\n", "e {} {}\n"),
        ("", "e {} {}\n"),
        ("", "{} {}\n"),
        ("60 120\n", "{} {}\n"),
        ("# Nodes: 60\n# FromNodeId\tToNodeId\n", "{}\t{}\n"),
        ("", "{},{}\n"),
    ],
)
def test_plain_lines_of_graphs(top, line, monkeypatch):
    rng = random.Random(top + line)
    for flaw in [None] * 5 + FLAWS * 2:
        ends = [rng.randint(1, 60) for _ in range(240)]
        if flaw is not None:
            ends[rng.choice([0, 1, 100, 101, 239])] = flaw
        text = top + (line * 120).format(*ends)
        in_bulk = outcome(text)
        with monkeypatch.context() as patch:
            for reader in (dimacs_graph, edge_list):
                patch.setattr(reader, "plain_ends", lambda *arguments: [])
            assert in_bulk == outcome(text)


def tidy_by_hand(clauses):
    forced = set()
    while True:
        open_ones = [c for c in clauses if not any(x in forced or -x in c for x in c)]
        left = [list(dict.fromkeys(x for x in c if -x not in forced)) for c in open_ones]
        if [] in left:
            return [[]]
        if (unit := next((c[0] for c in left if len(c) == 1), None)) is None:
            return [[literal] for literal in sorted(forced, key=abs)] + left
        forced.add(unit)


def test_tidying_keeps_the_order_of_clauses_and_literals():
    rng = random.Random(1)
    for _ in range(1500):
        size, lengths = rng.randint(1, 40), rng.choice([[1, 2, 3, 3, 5], [1, *[2] * 20, 4], [0, 3]])
        clauses = [
            [formulas.signed(rng, 70 * rng.randint(1, size)) for _ in range(rng.choice(lengths))]
            for _ in range(rng.randint(0, 2 * size))
        ]
        assert list(simplify(allsat2.Formula(clauses))) == tidy_by_hand(clauses)


@pytest.mark.parametrize("end", [[], [[-200_001]]], ids=["consistent", "conflict"])
def test_a_long_chain_of_units_against_the_order_of_the_file(end):
    chain = [[-v, v + 1] for v in range(200_000, 0, -1)]
    tidy = simplify(allsat2.Formula([*end, *chain, [1]]))
    assert list(tidy) == ([[]] if end else [[v] for v in range(1, 200_002)])
