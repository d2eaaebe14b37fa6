"""Real files with known answers, if they are there."""

import json
from fractions import Fraction

import pytest

import allsat2
from harness import CORPUS

NATIVE = CORPUS.with_name("native")
ANSWERS = NATIVE / "expected.json"
KNOWN = json.loads(ANSWERS.read_text()) if ANSWERS.exists() else {}
# These take seconds or longer.
HARD = "cea9601", "das9701", "edf9203", "edfpa14", "edfpa15", "c1908", "c3540", "bar-or", "sin-or"


@pytest.mark.parametrize("name", KNOWN)
def test_known_answers(name):
    formula, known = allsat2.read(NATIVE / name), KNOWN[name]
    assert set(formula.names) == set(formula.columns)
    if "count" in known and not name.partition("/")[2].startswith(HARD):
        assert allsat2.count(formula) == int(known["count"])
        if "probability" in known:
            ratio = allsat2.count(formula, weights=True) / Fraction(known["probability"])
            assert abs(ratio - 1) < 1e-8
