"""The cliques of a sparse graph, which come from its edges and never from its clauses."""

import copy
import hashlib
import io
import itertools
import pickle
import random
import struct

import networkx
import pytest

import _allsat2_tuning as _tuning
import allsat2
from allsat2 import graphs
from allsat2._types import cliques
from allsat2_conformance import verify
from harness import run, text_of
from oracles import as_bits, brute_force, selected

pytestmark = pytest.mark.kernel


@pytest.fixture
def all_are_sparse(monkeypatch):
    monkeypatch.setattr(_tuning, "MOST_VERTICES_AS_CLAUSES", 1)
    monkeypatch.setattr(_tuning, "MOST_DENSITY_AS_EDGES", 1000)


def random_graphs(number):
    """With loops, repeats and lone vertices."""
    rng = random.Random(number)
    for _ in range(number):
        vertices = range(1, rng.randint(2, 9) + 1)
        edges = [tuple(rng.choices(vertices, k=2)) for _ in range(rng.randint(0, 45))]
        pairs = itertools.combinations(vertices, 2)
        clauses = [[-a, -b] for a, b in pairs if (a, b) not in edges and (b, a) not in edges]
        yield rng, graphs.cliques(edges, vertices), clauses, len(vertices)


def test_every_question_against_brute_force(all_are_sparse, monkeypatch):
    monkeypatch.setattr(cliques, "_all_clauses", None)
    for rng, family, clauses, width in random_graphs(300):
        least = rng.randint(0, 4)
        size = rng.choice([None, least, range(least, least + 3)])
        how = {"only": rng.choice([None, None, "maximal", "maximal", "minimal"]), "size": size}
        expected, formula = selected(brute_force(clauses, width), **how), family.formula
        models = list(allsat2.enum_models(formula, **how))
        assert sorted(map(as_bits, models)) == expected
        assert list(family.sets(**how)) == [{x for x in model if x > 0} for model in models]
        assert family.count(**how) == len(expected)
        assert sorted(map(as_bits, allsat2.compile(formula, **how))) == expected
        largest = max((model.count("1") for model in expected), default=None)
        assert list(map(len, family.best(maximize=True, **how))) == [largest] * bool(expected)


def test_its_clauses_and_hash_are_those_of_all_other_pairs(all_are_sparse):
    for _, family, clauses, width in random_graphs(60):
        words = [width, *(x for clause in clauses for x in (*clause, 0))]
        digest = hashlib.sha256(struct.pack(f"<{len(words)}i", *words)).hexdigest()
        assert (family.formula.sha256, list(family.formula)) == (digest, clauses)
        assert verify(allsat2.Formula(clauses, width), io.BytesIO(text_of(family.formula))) == []


def test_what_changes_the_formula_leaves_the_edges_behind(all_are_sparse):
    for _, family, clauses, width in random_graphs(40):
        formula = family.formula
        assert allsat2.count(formula, assumptions=[1]) == len(
            brute_force(clauses, width, None, [1])
        )
        assert allsat2.count(formula, [2, 1]) == len(brute_force(clauses, width, [2, 1]))
        assert allsat2.count(formula, num_vars=width + 1) == 2 * len(brute_force(clauses, width))
        assert (copy.copy(formula).edges, copy.copy(formula)) == (None, formula)
        again = pickle.loads(pickle.dumps(formula))
        assert (again.edges, again) == (formula.edges, formula)


def test_wide_neighbourhoods_against_networkx(all_are_sparse):
    graph = networkx.gnp_random_graph(330, 0.25, seed=1)
    family = graphs.cliques(graph)
    assert set(family.sets(only="maximal")) == set(map(frozenset, networkx.find_cliques(graph)))
    assert family.count(size=3) == sum(networkx.triangles(graph).values()) // 3
    assert graphs.cliques(networkx.complete_graph(150)).count() == 2**150


def test_a_graph_whose_clauses_would_fill_the_memory(tmp_path):
    graph = networkx.relabel_nodes(
        networkx.powerlaw_cluster_graph(30_000, 2, 0.6, 1), lambda v: v + 1
    )
    path = tmp_path / "large.col"
    edges = "".join(f"e {one} {other}\n" for one, other in graph.edges)
    path.write_text(f"p edge 30000 {len(graph.edges)}\n{edges}")
    done = run("solve", path, "--graph=cliques", "--maximal", "--format=names")
    found = sorted(list(map(int, line.split())) for line in done.stdout.splitlines())
    assert found == sorted(map(sorted, networkx.find_cliques(graph)))
    assert "sparse-cliques" in run("explain", path, "--graph=cliques").stdout
    refused = run("count", path, "--graph=cliques", "--assume=1")
    assert (refused.returncode, "without assumptions" in refused.stderr) == (2, True)
