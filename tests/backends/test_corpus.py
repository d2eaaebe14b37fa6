"""Instances with known answers. They are not part of the project, so this may be skipped."""

import json
import os

import pytest
from pysat.solvers import Minisat22

import allsat2
from harness import CORPUS, FIELD, require, run

if not CORPUS.is_dir():
    pytest.skip("there is no corpus beside the checkout", allow_module_level=True)

EXPECTED = json.loads((CORPUS / "expected.json").read_text())
LISTABLE = [name for name, answer in EXPECTED.items() if "fewest_peer_rows" in answer]
LISTABLE += [n for n, answer in EXPECTED.items() if "count" in answer and len(answer["count"]) < 6]

# The corpus has no count for these. The first is by a transfer matrix, and the second by clasp.
WITH_CONSTRAINTS = {
    "quirks/chain_n100_k10.xcnf": 274736157982208896,
    "quirks/minicard_1.cnfp": 18079744,
}

GENERAL = {}
if FIELD.is_dir():
    GENERAL = json.loads((FIELD / "expected.json").read_text())
    GENERAL = {n: a["count"] for n, a in GENERAL.items() if "count" in a and "graph" not in a}

pytestmark = pytest.mark.filterwarnings("ignore::allsat2.AllSatWarning")


@pytest.mark.parametrize("name", sorted({n for n in LISTABLE if "graph" not in EXPECTED[n]}))
def test_the_rows_add_up_to_the_known_count(name):
    summary = allsat2.write_rows(allsat2.solve(CORPUS / name), os.devnull)
    assert (str(summary.count), summary.complete) == (EXPECTED[name]["count"], True)
    if name.startswith("table2/"):
        assert summary.rows <= 1.1 * EXPECTED[name]["fewest_peer_rows"]


def arguments_for(name):
    kind = EXPECTED[name].get("graph")
    return [CORPUS / name, *(["--graph", kind] if kind else [])]


@pytest.mark.parametrize("name", EXPECTED)
def test_every_file_gives_its_known_answer(name):
    answer = EXPECTED[name]
    if "satisfiable" in answer:
        assert next(allsat2.solve(CORPUS / name)).count > 0
        return
    done = run("count", *arguments_for(name))
    count = WITH_CONSTRAINTS.get(name) or answer["count"]
    assert (done.returncode, done.stdout) == (0, f"{count}\n")


@pytest.mark.parametrize("name", [n for n in EXPECTED if n.startswith(("features", "projected"))])
def test_d4s_diagrams_have_the_known_count(name):
    require("d4")
    space = allsat2.compile(CORPUS / name, backend="d4")
    assert str(space.count) == EXPECTED[name]["count"]
    with Minisat22(bootstrap_with=list(allsat2.read_dimacs(CORPUS / name))) as solver:
        assert all(solver.solve(model) for model in space.sample(20, seed=0))


@pytest.mark.parametrize("name", GENERAL)
def test_real_formulas_have_their_known_counts_and_samples_that_are_models(name):
    if name.startswith("programs/"):
        require("d4")  # Our own counter takes minutes on one of these.
    formula = allsat2.read_dimacs(FIELD / name)
    space = allsat2.compile(formula)
    assert allsat2.count(formula) == space.count == int(GENERAL[name])
    models = space.sample(5, seed=0)
    with Minisat22(bootstrap_with=list(formula)) as solver:
        assert all(solver.solve(model) for model in models)
    assert [space[space.index(model)] for model in models] == models
