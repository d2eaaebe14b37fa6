"""Rows with wildcards: from the backends, through all that takes rows, and the paper's §6."""

import io
import random

import pytest

import allsat2
import formulas
from allsat2 import Row
from allsat2._types import display
from allsat2._types.row import shape_of
from allsat2.plugin import Block, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import WildcardBlock
from allsat2_plugins.aii import engine
from harness import parse_row_file, patterns, random_wildcard_row, run
from oracles import as_bits, brute_force, looks_uniform, members

pytestmark = pytest.mark.kernel


def symbols_of(row):
    return display.symbols_of(shape_of(row), row.variables)


def models_of(rows):
    """Each row is built again, which checks the rules for its wildcards."""
    rebuilt = [Row(r.pattern, r.variables, implies=r.implies, equal=r.equal) for r in rows]
    return sorted(as_bits(model) for row in rebuilt for model in row.models())


def with_cycles(rng, widths):
    clauses, num_vars = formulas.random_cnf(rng, 10, widths)
    clauses = clauses[: len(clauses) * 2 // 3]
    return clauses + [[-x for x in clause] for clause in clauses if rng.random() < 0.25], num_vars


@pytest.mark.parametrize(
    ("backend", "widths"), [("aii", [2]), ("impose", [2]), ("blocking", [2, 2, 3])]
)
def test_against_brute_force(backend, widths):
    rng = random.Random(0)
    for _ in range(250):
        clauses, num_vars = with_cycles(rng, widths)
        question = formulas.random_question(rng, num_vars)
        text = io.StringIO()
        summary = allsat2.write_rows(
            allsat2.solve(clauses, *question, backend, True, num_vars), text
        )
        parse_row_file(text.getvalue())
        expected = brute_force(clauses, num_vars, *question)
        assert (
            models_of(allsat2.read_rows(io.StringIO(text.getvalue()), wildcards=True)) == expected
        )
        assert members(patterns(allsat2.read_rows(io.StringIO(text.getvalue())))) == expected
        assert summary.count == len(expected)


@pytest.mark.parametrize("bitset_limit", [0, 3])
def test_on_adjacency_lists(bitset_limit):
    rng = random.Random(1)
    for _ in range(400):
        clauses, num_vars = with_cycles(rng, [2])
        project, _ = formulas.random_question(rng, num_vars)
        source = _kernel.TwoCnfSource(
            num_vars, allsat2.Formula(clauses).flat, project, lambda: None, True, bitset_limit
        )
        rows = [
            row
            for native in iter(source.next_block, None)
            for row in WildcardBlock(native, project and tuple(project))
        ]
        assert models_of(rows) == brute_force(clauses, num_vars, project)


@pytest.mark.parametrize("pairs", [1000, 5000])
@pytest.mark.parametrize("kind", ["implications", "equivalences"])
def test_independent_pairs_are_one_row(kind, pairs):
    clauses = [[-v, v + 1] for v in range(1, 2 * pairs, 2)]
    clauses += [[-a, -b] for a, b in clauses] * (kind == "equivalences")
    (block,) = engine.rows(Problem(allsat2.Formula(clauses), wildcards=True))
    (row,) = block
    assert row.count == block.count() == (3 if kind == "implications" else 2) ** pairs
    assert block.json_lines() == Block.json_lines(block)


def test_sampling_and_converting_a_file_with_wildcards(cnf_file):
    clauses = [[-1, 2], [-1, -3], [3, 4], [-3, -4], [5, 6], [6, 7], [-7, -5]]
    rows = run("solve", cnf_file(clauses), "--wildcards").stdout
    assert '"implies"' in rows
    assert '"equal"' in rows
    for assumptions in ([], [4, -5]):
        drawn = allsat2.sample(io.StringIO(rows), 3000, 1, assumptions=assumptions)
        assert looks_uniform(map(as_bits, drawn), brute_force(clauses, 7, None, assumptions))
    assert run("convert", "-", stdin=rows).stdout == rows
    header, plain, _ = parse_row_file(run("convert", "-", "--plain", stdin=rows).stdout)
    assert "wildcards" not in header
    assert members(row["pattern"] for row in plain) == brute_force(clauses, 7)
    assert len(run("convert", "-", "--format=cubes", stdin=rows).stdout.splitlines()) == len(plain)
    lines = run("convert", "-", "--format=models", stdin=rows).stdout.splitlines()
    assert sorted(as_bits(map(int, line.split()[:-1])) for line in lines) == brute_force(clauses, 7)


def test_intersection_against_brute_force():
    rng = random.Random(2)
    for _ in range(400):
        (first, its_clauses), (second, more) = (random_wildcard_row(rng, 8) for _ in range(2))
        assert models_of(first.intersection(second)) == brute_force(its_clauses + more, 8)


def test_rows_over_other_variables_cannot_be_intersected():
    with pytest.raises(allsat2.InputError, match="same variables"):
        list(Row("1").intersection(Row("1", [2])))


def paper_row(text):
    """A row from the symbols 0, 1, 2, a1, b1 and c1."""
    symbols = dict(enumerate(text.split(), 1))
    implies = [
        (
            head,
            [
                v if s[0] == "b" else -v
                for v, s in symbols.items()
                if s[0] in "bc" and s[1:] == symbol[1:]
            ],
        )
        for head, symbol in symbols.items()
        if symbol[0] == "a"
    ]
    return Row("".join(s if s in "012" else "w" for s in symbols.values()), implies=implies)


def as_value(row):
    return row.pattern, sorted((head, sorted(body)) for head, body in row.implies)


def test_table_5():
    edges = [(1, 2), (1, 3), (1, 4), (1, 5), (10, 7), (10, 8), (10, 9), (5, 6), (5, 7), (4, 6)]
    rows = allsat2.solve([[-a, -b] for a, b in edges], backend="impose", wildcards=True)
    table = ["0 2 2 2 1 0 0 c2 c2 a2", "a1 c1 c1 c1 0 0 c2 c2 c2 a2", "a1 c1 c1 0 0 1 c2 c2 c2 a2"]
    assert sorted(map(as_value, rows)) == sorted(as_value(paper_row(text)) for text in table)


@pytest.mark.parametrize(
    ("rho", "sigma", "both"),
    [
        ("a1 b1 b1 a2 b2 b2 a3 b3 b3 a4 b4", "2 2 0 2 1 2 0 2 2 1 2", "0 2 0 a2 1 b2 0 2 2 1 1"),
        ("2 2 0 2 1 2 0 2 2 1 2", "a1 c1 c1 a2 c2 c2 a3 c3 c3 a4 c4", "a1 c1 0 0 1 2 0 2 2 1 0"),
        (
            "a1 b1 b1 2 0 2 b2 b2 b2 b2 a2",
            "2 2 1 a1 c1 c1 c1 c2 a2 0 c2",
            "a1 b1 1 a2 0 c2 c2 c3 a3 0 0",
        ),
        ("b1 a2 b1 a1 b2 b1", "2 0 1 2 2 2", "b1 0 1 a1 2 b1"),
    ],
    ids=["Table 6, first", "Table 6, second", "Table 6, third", "Table 7"],
)
def test_intersections_that_are_one_row(rho, sigma, both):
    assert [as_value(row) for row in paper_row(rho).intersection(paper_row(sigma))] == [
        as_value(paper_row(both))
    ]


def test_the_open_intersection_of_table_6():
    rho, sigma = (
        paper_row("a1 b1 b1 a2 b2 b2 b2 a3 b3 b3 b3"),
        paper_row("c1 a3 c2 a2 a4 a1 c4 c4 c1 c2 c3"),
    )
    assert models_of(rho.intersection(sigma)) == sorted(
        set(models_of([rho])) & set(models_of([sigma]))
    )


def test_unpacking_tables_7_and_8():
    tau = Row("w01wwww1ww", implies=[(4, [1, 6])], equal=[[4, 9], [5, 7], [6, 10]])
    assert models_of([tau]) == sorted(
        model
        for model in members(["2010020102", "2010121102", "1011010111", "1011111111"])
        if model[5] == model[9]
    )
    theta = Row("w11wwww1ww", implies=[(4, [1, 6])], equal=[[4, -9], [7, -5], [6, 10]])
    unpacked = ["2110120112", "2110021112", "1111110101", "1111011101"]
    assert members(patterns(theta.expand())) == [m for m in members(unpacked) if m[5] == m[9]]
    assert tau.count == theta.count == 10
    assert " ".join(symbols_of(theta)) == "b1 1 1 a1(i) 2(ii)!! b1(iii) 2(ii) 1 a1(i)!! b1(iii)"


def test_the_table_shows_the_papers_symbols():
    row = Row("wwwwwww", implies=[(1, [-2]), (-3, [4]), (-5, [6, -7])])
    assert symbols_of(row) == ["a1", "c1", "\u03b12", "\u03b32", "a3!!", "b3", "c3"]
    done = run("solve", "-", "--wildcards", "--format=table", stdin="p cnf 3 2\n-1 2 0\n-1 3 0\n")
    assert done.stdout.splitlines()[1].split() == ["a1", "b1", "b1", "|", "5"]


def test_a_notebook_shows_rows_without_using_them_up():
    formula = allsat2.Formula(formulas.path(20), names={1: "<script>"})
    stream = allsat2.solve(formula)
    page = stream._repr_html_()
    assert ("&lt;script&gt;" in page, "<script>" in page, page.count("<tr>")) == (True, False, 31)
    assert allsat2.write_rows(stream, io.StringIO()).count == 17711
    assert "background" in Row("012")._repr_html_()
