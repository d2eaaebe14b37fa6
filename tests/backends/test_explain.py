import itertools
import random
import re
import shutil
import subprocess

import pytest

import formulas
from allsat2 import Formula
from allsat2.plugin import simplify
from allsat2_plugins._native import _kernel
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.renaming import rename_to_horn
from formulas import H_2
from harness import run


def facts(*arguments, **options):
    return dict(re.findall(r"(.*?): +(.*)", run("explain", *arguments, **options).stdout))


def test_the_formula_of_section_4():
    found = facts("-", stdin=formulas.dimacs(H_2))
    assert found["clauses"] == "32, 20 mixed, 12 negative"
    assert found["strong components"] == "3: {1 11} {4 12 13} {6 8 9 10}"
    assert found["doomed filter"] == "5: 6 7 8 9 10"
    assert (found["switched"], found["base graph"]) == ("none", "3 edges")
    assert found["base poset"].startswith("5 elements")
    assert found["solve"].startswith("aii ")


def test_a_general_cnf_and_one_without_models():
    found = facts("bicycle.cnf")
    assert (found["forced by units"], found["2-CNF"][:2]) == ("1: frame", "no")
    assert (found["solve"].split()[0], found["count"].split()[0]) == ("blocking", "portfolio")
    assert facts("ideals.cnf", "--assume=7")["satisfiable"] == "no"
    assert run("explain", "bicycle.cnf", "--dot").returncode == 2


def outline_of(formula):
    return _kernel.outline(formula.num_vars, formula.flat, lambda: None)


def test_renamings_against_trying_all():
    rng = random.Random(0)
    for _ in range(200):
        clauses = [
            [formulas.signed(rng, v) for v in rng.sample(range(1, 6), 2)]
            for _ in range(rng.randint(0, 5))
        ]
        positives = [
            {sum(x * signs[abs(x) - 1] > 0 for x in clause) for clause in clauses}
            for signs in itertools.product((1, -1), repeat=5)
        ]
        if outline := outline_of(Formula(clauses)):
            assert outline.is_renamable_to_negative == any(kinds <= {0} for kinds in positives)
            assert outline.is_renamable_to_mixed == any(kinds <= {1} for kinds in positives)


@pytest.mark.kernel
def test_the_outline_against_the_literal_algorithm():
    rng = random.Random(0)
    for _ in range(1500):
        formula = simplify(Formula(*formulas.random_cnf(rng, 14, (1, *[2] * 30))))
        outline, horn = outline_of(formula), rename_to_horn(formula, lambda: None)
        assert (outline is None) == (horn is None)
        if horn is not None:
            base = Base(horn, lambda: None)
            doomed = [v for v, element in base.element_of.items() if element in base.doomed_filter]
            assert (outline.switched, outline.doomed) == (sorted(horn.switched), sorted(doomed))
            assert outline.cycles == [c for c in base.components().values() if len(c) > 1]
            sizes = map(len, (base.shelling(), base.arcs(), base.edges()))
            assert (outline.elements, outline.relations, outline.edges) == tuple(sizes)


def test_the_drawing_has_only_coverings():
    order, conflicts = run("explain", "-", "--dot", stdin=formulas.dimacs(H_2)).stdout.split(
        "dashed"
    )
    assert re.findall(r"(\d) -- (\d)", order) == [tuple(p) for p in ("13", "23", "24", "35", "45")]
    assert re.findall(r"(\d) -- (\d)", conflicts) == [tuple(p) for p in ("14", "35", "45")]


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_names_stay_text_in_the_drawing():
    dot = run("explain", "-", "--dot", stdin='c 1 "];x[a=\\N&lt;<b>\np cnf 1 0\n').stdout
    svg = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True, text=True, check=True)
    assert "&quot;];x[a=\\N&amp;lt;&lt;b&gt;" in svg.stdout
