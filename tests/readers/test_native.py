"""Real files with known answers, if they are there."""

import json
import math
from fractions import Fraction

import pytest

import allsat2
from harness import CORPUS

NATIVE = CORPUS.with_name("native")
ANSWERS = NATIVE / "expected.json"
KNOWN = json.loads(ANSWERS.read_text()) if ANSWERS.exists() else {}
# This takes seconds; the benchmark `fault-trees` checks it.
SLOW = "trees/cea9601.xml"
SMALL = CORPUS.with_name("hard") / "small"


@pytest.mark.parametrize("name", KNOWN)
def test_known_answers(name):
    formula, known = allsat2.read(NATIVE / name), KNOWN[name]
    assert set(formula.names) == set(formula.columns)
    if "count" in known and name not in (SLOW, "circuits/sin-or.aag"):
        assert allsat2.count(formula) == int(known["count"])
    if "probability" in known and name != SLOW:
        ratio = allsat2.count(formula, weights=True) / Fraction(known["probability"])
        assert abs(ratio - 1) < 1e-8
        assert allsat2.count(formula, only="minimal") == int(known["minimal"])
        assert allsat2.count(formula, only="minimal", size=range(4)) == int(
            known["minimal_up_to_3"]
        )


@pytest.mark.skipif(not SMALL.exists(), reason="needs the hard instances")
@pytest.mark.parametrize(
    ("name", "selection", "count"),
    [
        ("parity30", {}, 2**15),
        ("parity60", {}, 2**30),
        ("long-xor", {}, 2**1999),
        ("exactly", {}, math.comb(400, 99)),
        ("at-least-2", {}, 2**300 - 301),
        ("plant", {"only": "minimal"}, 511_758),
        ("plant", {"only": "minimal", "size": 1}, 2),
        ("hitting", {"only": "minimal", "size": range(1, 5)}, 401),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_small_files_that_defeat_a_search(name, selection, count):
    assert allsat2.count(SMALL / f"{name}.cnf", **selection) == count
