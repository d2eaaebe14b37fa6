"""Instances with known answers. They are not part of the project, so this may be skipped."""

import json
import os

import pytest

import allsat2
from support import CORPUS

if not CORPUS.is_dir():
    pytest.skip("there is no corpus beside the checkout", allow_module_level=True)

EXPECTED = json.loads((CORPUS / "expected.json").read_text())
LISTABLE = [name for name, answer in EXPECTED.items() if "fewest_peer_rows" in answer]
LISTABLE += [
    name for name, answer in EXPECTED.items() if 0 <= len(answer.get("count", "x" * 9)) < 6
]

pytestmark = pytest.mark.filterwarnings("ignore::allsat2.AllSatWarning")


@pytest.mark.parametrize("name", sorted({n for n in LISTABLE if "graph" not in EXPECTED[n]}))
def test_the_rows_add_up_to_the_known_count(name):
    summary = allsat2.write_rows(allsat2.solve(CORPUS / name), os.devnull)
    assert (str(summary.count), summary.complete) == (EXPECTED[name]["count"], True)
    if name.startswith("table2/"):
        assert summary.rows <= 1.1 * EXPECTED[name]["fewest_peer_rows"]


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refused" in EXPECTED[name]])
def test_refused(name):
    with pytest.raises(allsat2.InputError, match=EXPECTED[name]["refused"].split()[0]):
        allsat2.read_dimacs(CORPUS / name)
