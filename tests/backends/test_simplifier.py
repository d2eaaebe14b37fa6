"""The simplifying step, as the counters get it; test_components.py checks that the models stay."""

import io

import pytest

import allsat2
from allsat2.plugin import compact
from allsat2_conformance import verify
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.solver import KernelSolver
from harness import limited, needs_linux, require, run
from oracles import brute_force


def simplify(clauses, project=None, **tuning):
    """What counters get: the lengths of its clauses, and its counted, hidden and free variables."""
    formula = allsat2.Formula(clauses, projection=project)
    tools = (lambda: None, KernelSolver(lambda: None), tuning)
    left = _kernel.prepare(formula.num_vars, formula.flat, project, *tools).refined(0, *tools)
    lengths = sorted(map(len, allsat2.Formula.from_flat(memoryview(left.flat()).cast("i"))))
    return lengths, left.counted, left.num_vars - left.counted, left.free


@pytest.mark.kernel
def test_a_backbone_that_propagation_misses():
    clauses = [[1, a, b] for a in (2, -2) for b in (3, -3)] + [[-1, 2, 3, 4]]
    assert simplify(clauses, reduction=0) == ([3], 3, 0, 0)
    assert simplify(clauses, backbone=0, reduction=0) == ([3, 3, 3, 3, 4], 4, 0, 0)


@pytest.mark.kernel
def test_subsumed_clauses_and_needless_literals_go():
    clauses = [[1, 2, 3], [1, 2, 3, 4], [3, 2, 1], [1, 2, -3, 5]]
    assert simplify(clauses, backbone=0) == ([3, 3], 4, 0, 1)


@pytest.mark.kernel
def test_equivalent_literals_become_one():
    assert simplify([[1, 2], [-1, -2], [1, 3, 4], [-2, 3, 4]]) == ([3], 3, 0, 0)


@pytest.mark.kernel
def test_hidden_gates_are_eliminated():
    and_gate, xor_gate = [[-4, 1], [-4, 2], [4, -1, -2]], [[4, 3], [-4, -3]]
    clauses = [*and_gate, *xor_gate, [-5, 4], [5, -4]]
    assert simplify(clauses, [1, 2, 3]) == ([2, 2, 3], 3, 0, 0)


@pytest.mark.kernel
def test_hidden_variables_are_counted_just_where_the_shown_ones_determine_them():
    def xor(a, b, c):
        return [[-a, b, c], [a, -b, c], [a, b, -c], [-a, -b, -c]]

    clauses = [*xor(1, 2, 3), *xor(3, 4, 5), [5, 6, 7]]
    assert simplify(clauses, [1, 2, 4, 6, 7], reduction=0)[1:3] == (7, 0)
    assert simplify(clauses, [2, 3, 5, 6, 7], reduction=0)[1:3] == (7, 0)
    assert simplify(clauses, [1, 2, 6, 7], reduction=0)[1:3] == (5, 2)
    assert simplify(clauses, [1, 2, 6, 7], reduction=0, determining=0)[1:3] == (4, 3)


@pytest.mark.kernel
def test_a_very_long_clause_becomes_gates():
    lengths, _, hidden, _ = simplify([list(range(1, 5000))])
    assert (max(lengths), hidden) == (5, 0)


@pytest.mark.parametrize("backend", ["d4", "ganak"])
def test_counts_and_samples_have_forced_equal_and_free_columns(backend):
    require(backend)
    clauses = [[1, 2], [1, -2], [3, 4], [-3, -4], [-4, 8], [-8, 4], [8, 5, 6], [-9, 5], [9, -6, 3]]
    project = [7, 4, 1, 3, 2, 5]
    expected = brute_force(clauses, 9, project)
    assert allsat2.count(clauses, project, backend=backend) == len(expected)
    if backend == "d4":
        space = allsat2.compile(clauses, project, backend=backend)
        drawn = space.sample(len(expected), 1, distinct=True)
        assert sorted("".join("01"[x > 0] for x in model) for model in drawn) == expected


def test_compact_leaves_a_dense_formula_alone():
    dense = allsat2.Formula([[1, 900]], projection=[900])
    assert compact(dense) is dense
    sparse = compact(allsat2.Formula([[-9_000_000, 5], [70]], projection=[9_000_000, 8]))
    assert (list(sparse), sparse.projection, sparse.num_vars) == ([[-4, 1], [3]], (4, 2), 4)


@needs_linux
@pytest.mark.parametrize(
    ("clause", "count", "choice"),
    [
        ("1 2 49000000", 7, "--backend=blocking"),
        ("1 2 49000000", 7, "--option=handoff=off"),
        ("1 2 49000000", 7, "--backend=pivot"),
        ("1 2 49000000", 7, "--backend=nbc"),
        ("1 48000000 49000000 0 -48000000 2", 7, "--backend=blocking"),
        ("1 -49000000", 6, "--backend=aii"),
        ("1 -49000000", 6, "--backend=aii-paper"),
    ],
)
def test_solvers_see_only_variables_that_occur(clause, count, choice, tmp_path):
    require(choice.removeprefix("--backend="))
    path, cap = tmp_path / "sparse.cnf", {"preexec_fn": limited("RLIMIT_AS", 1500 << 20)}
    path.write_text(
        f"p cnf 49000000 {1 + clause.count(' 0 ')}\nc p show 1 2 49000000 0\n{clause} 0\n"
    )
    rows = run("solve", path, choice, **cap).stdout
    assert f"rows, {count} models" in run("verify", path, "-", stdin=rows, **cap).stdout
    if choice.endswith(("blocking", "aii")):
        assert run("count", path, **cap).stdout == f"{count}\n"


def test_the_checker_finds_faults_among_sparse_variables():
    clauses, project = [[1, 48_000_000, 49_000_000], [-48_000_000, 1]], [1, 49_000_000]
    for rows, kind, model in (("1 0\n", "missing", (-1, 49_000_000)), ("0\n", "non-model", None)):
        (fault,) = verify(clauses, io.StringIO(rows), project=project)
        assert (fault.kind, sorted(fault.model)) == (kind, sorted(model or (-1, -49_000_000)))
