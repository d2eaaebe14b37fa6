"""The conformance cases fit their schemas, and their answers are right."""

import json
from fractions import Fraction
from math import comb

import jsonschema
import pytest

from allsat2_conformance._suite.cases import TAGS
from harness import ROOT
from oracles import (
    brute_force,
    cost_of,
    decimal_text,
    fibonacci,
    literals_of,
    plane_partitions,
    selected,
    weight_of,
)

SCHEMAS = {
    version: json.loads((ROOT / "schemas" / f"conformance-v{version}.schema.json").read_text())
    for version in (1, 2)
}
FILES = sorted((ROOT / "conformance" / "allsat2_conformance" / "cases").iterdir())
TAGS_OF_FIELDS = {tag: tag for tag in ("projection", "assumptions", "size", "weights", "best")}
TAGS_OF_FIELDS["only"] = "extremes"


def maximal_sets_of_a_path(length, size):
    """One gap of 1 or 2 lies between members, and one of 0 or 1 at each end."""
    return comb(size + 1, length - 2 * size + 1)


COUNTS = {
    "a chain of 65": 66,
    "a cycle of 129": 2,
    "2 to the 64": 2**64,
    "one below 2 to the 64": 2**64 - 1,
    "one above 2 to the 100": 2**100 + 1,
    "over 4,300 digits": 3 * 2**14398,
    "forty implications": 3**40,
    "forty equivalences": 2**40,
    "a path of 120": fibonacci(122),
    "a box of 4 by 4 by 4": plane_partitions(4, 4, 4),
    "two of a path of 70": comb(69, 2),
    "all but one of 70": 3,
    "half of 80": comb(80, 40),
    "30 to 40 of a path of 120": sum(comb(121 - size, size) for size in range(30, 41)),
    "minimal in a clause of 70": 70,
    "minimal in six clauses of three": 3**6,
    "maximal in 45 triangles": 3**45,
    "maximal in a path of 22": sum(maximal_sets_of_a_path(22, size) for size in range(12)),
    "maximal in a path of 30, of size 11": maximal_sets_of_a_path(30, 11),
}
# Each has its count first.
WEIGHTED_COUNTS = {
    "forty clauses of chances": (3**40, (1 - Fraction(2, 3) ** 2) ** 40),
    "a path of 90 at weight 2": (fibonacci(92), (2**92 - 1) // 3),
    "all but one of 2 to the 70 cancel": (2**70 - 1, -1),
    "below the least double": (2**70, Fraction(3, 10**6) ** 70),
    "half of 80 at weight 1/2": (comb(80, 40), Fraction(comb(80, 40), 2**40)),
}
BEST_COSTS = {
    "the least numbers of 70 bits": (2**70 - 1, [1, 2, 3, 4, 5]),
    "the greatest numbers of 70 bits": (2**70 - 1, [2**70 - 1, 2**70 - 2, 2**70 - 3]),
    "the largest sets of a path of 81": (fibonacci(83), [41, 40, 40]),
    "the cheapest halves of 80": (comb(80, 40), [comb(41, 2) + more for more in (0, 1, 2, 2, 3)]),
}


def table_of(texts):
    return None if texts is None else {int(x): Fraction(text) for x, text in texts.items()}


def by_brute_force(case):
    shown = case.get("projection", range(1, case["num_vars"] + 1))
    patterns = brute_force(case["clauses"], case["num_vars"], shown, case.get("assumptions", ()))
    size = range(case["size"]["least"], case["size"]["most"] + 1) if "size" in case else None
    patterns = selected(patterns, case.get("only"), size)
    models = [literals_of(pattern, shown) for pattern in patterns]
    answers = {"count": str(len(models)), "models": patterns}
    if (weights := table_of(case.get("weights"))) is not None:
        answers["weighted_count"] = str(sum(weight_of(model, weights) for model in models))
    if best := case.get("best"):
        costs = [cost_of(model, table_of(best.get("costs"))) for model in models]
        costs.sort(reverse=best.get("maximize", False))
        answers["best_costs"] = list(map(str, costs[: best["n"]]))
    return answers


def by_closed_form(case):
    if "weights" in case:
        count, total = WEIGHTED_COUNTS[case["name"]]
        return {"count": str(count), "weighted_count": str(total)}
    if "best" in case:
        count, costs = BEST_COSTS[case["name"]]
        return {"count": str(count), "best_costs": list(map(str, costs))}
    return {"count": decimal_text(COUNTS[case["name"]])}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_cases_fit_their_schema_and_their_answers_are_right(path):
    content = json.loads(path.read_text())
    jsonschema.validate(content, SCHEMAS[content["version"]])
    for case in content["cases"]:
        tags = set(case["tags"])
        is_general = any(len(clause) > 2 for clause in case["clauses"])
        assert tags & {"2cnf", "cnf"} == {"cnf" if is_general else "2cnf"}
        assert all((tag in tags) == (field in case) for field, tag in TAGS_OF_FIELDS.items())
        assert ("large" in tags) == (case["num_vars"] > 16)
        derive = by_brute_force if case["source"] == "brute force" else by_closed_form
        assert case | derive(case) == case


def test_the_runner_knows_the_schemas_tags():
    assert set(SCHEMAS[2]["$defs"]["case"]["properties"]["tags"]["items"]["enum"]) == set(TAGS)
