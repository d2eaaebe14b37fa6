"""Inputs far deeper than any stack, and outputs far larger than any memory."""

import itertools
import subprocess
import sys

import pytest

import allsat2
import formulas
from harness import needs_linux, patterns
from oracles import holds_only_models

pytestmark = pytest.mark.kernel

MILLION = 1_000_000


def binary_clauses(firsts, seconds):
    triples = zip(firsts, seconds, itertools.repeat(0))
    return allsat2.Formula.from_flat(itertools.chain.from_iterable(triples))


def test_a_million_free_variables():
    assert patterns(allsat2.solve([], num_vars=MILLION)) == ["2" * MILLION]


def test_a_cycle_of_a_million():
    formula = binary_clauses(range(-1, -MILLION - 1, -1), [*range(2, MILLION + 1), 1])
    assert sorted(patterns(allsat2.solve(formula))) == ["0" * MILLION, "1" * MILLION]


def test_a_star_of_a_million():
    formula = binary_clauses(range(2, MILLION + 1), itertools.repeat(-1))
    assert {(row[0], *set(row[1:])) for row in patterns(allsat2.solve(formula))} == {
        ("0", "2"),
        ("1", "1"),
    }


def test_a_chain_of_a_million_streams_and_projects():
    formula = binary_clauses(range(-2, -MILLION - 1, -1), range(1, MILLION))
    rows = patterns(allsat2.solve(formula, limit=5))
    assert len(set(rows)) == 5
    assert all(not row.lstrip("1").removeprefix("2").strip("0") for row in rows)
    ends = allsat2.enum_models(formula, project=[1, MILLION])
    assert sorted(ends) == [[-1, -MILLION], [1, -MILLION], [1, MILLION]]


def test_a_doomed_chain_of_a_million():
    chain = binary_clauses(range(-2, -MILLION - 1, -1), range(1, MILLION))
    formula = allsat2.Formula.from_flat([*chain.flat, -2, -1, 0])
    assert patterns(allsat2.solve(formula)) == ["2" + "0" * (MILLION - 1)]


def test_the_paper_backend_needs_no_deep_recursion():
    assert len(list(allsat2.solve(formulas.cycle(20_000), backend="aii-paper"))) == 2


def test_a_large_general_cnf_streams():
    clauses = [[v, -(v + 1), v + 2] for v in range(1, 50_000)]
    rows = patterns(allsat2.solve(clauses, limit=3))
    assert len(set(rows)) == 3
    assert all(holds_only_models(row, clauses) for row in rows)


@needs_linux
def test_memory_does_not_grow_with_the_rows():
    program = """
import os, pathlib, allsat2
for limit in (10_000, 3_000_000):
    allsat2.write_rows(allsat2.solve([[v, v + 1] for v in range(1, 200)], limit=limit), os.devnull)
    print(pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    few, many = map(int, done.stdout.split())
    assert many - few < 5_000  # kB, against 600 MB of patterns
