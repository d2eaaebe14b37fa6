"""The conformance cases, and the procedure of conformance/README.md."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files
from typing import Any, cast

from allsat2 import Formula, InputError, backends
from allsat2.plugin import from_decimal
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.request import Expected, Request
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import Subject, backend_subjects, only_walks
from allsat2_conformance._fault import Fault
from allsat2_conformance._verify.selection import Selection

_CAPABILITY_TAGS = ["size", "extremes", "weights", "best"]
TAGS = ["2cnf", "cnf", "projection", "assumptions", "large"]
TAGS += ["many-models", "many-rows", "many-plain-rows", *_CAPABILITY_TAGS]
# Only wide cases get a smaller sample by this, and those are there for their counts.
MOST_SAMPLE_SYMBOLS = 100_000


@dataclass(frozen=True)
class Case:
    name: str
    formula: Formula
    request: Request
    expected: Expected
    tags: frozenset[str]


def load_cases() -> list[Case]:
    cases = []
    for file in sorted(files("allsat2_conformance").joinpath("cases").iterdir(), key=str):
        for case in json.loads(file.read_bytes())["cases"]:
            units = [[literal] for literal in case.get("assumptions", ())]
            clauses, shown = case["clauses"] + units, case.get("projection")
            formula = Formula(clauses, case["num_vars"], projection=shown)
            name = f"{file.name.removesuffix('.json')}: {case['name']}"
            tags = frozenset(case["tags"])
            cases.append(Case(name, formula, _read_request(case), _read_expected(case), tags))
    return cases


def _read_request(case: dict[str, Any]) -> Request:
    size = range(case["size"]["least"], case["size"]["most"] + 1) if "size" in case else None
    best = case.get("best", {})
    return Request(
        selection=Selection(case.get("only"), size),
        weights=_read_table(case.get("weights")),
        n=best.get("n", 1),
        costs=_read_table(best.get("costs")),
        maximize=best.get("maximize", False),
    )


def _read_table(table: dict[str, str] | None) -> dict[int, Fraction] | None:
    if table is None:
        return None
    return {int(literal): Fraction(number) for literal, number in table.items()}


def _read_expected(case: dict[str, Any]) -> Expected:
    return Expected(
        count=from_decimal(case["count"]),
        models=case.get("models"),
        weighted_count=Fraction(case["weighted_count"]) if "weights" in case else None,
        best_costs=list(map(Fraction, case.get("best_costs", ()))),
    )


def run_case(
    case: Case, subjects: Sequence[Subject], runner: Runner, without: Collection[str]
) -> list[Result]:
    """Here a time-out is a failure, as every case is easy for a tool that it is meant for."""
    if unknown := set(without).difference(TAGS):
        raise InputError(f"there is no tag {min(unknown)!r}; choose from {', '.join(TAGS)}")
    fit, skipped = [], []
    for subject in subjects:
        if why := _why_skipped(case, subject, without):
            skipped.append(Result(subject, "skipped", remark=why))
        else:
            fit.append(subject)
    if not fit:
        return skipped
    results = judge(case.formula, fit, runner, request=case.request, expected=case.expected)
    for result in results:
        if result.verdict == "time-out":
            result.faults = [Fault("time-out", result.remark)]
    return results + skipped


def _why_skipped(case: Case, subject: Subject, without: Collection[str]) -> str | None:
    if tags := case.tags.intersection({*without, *_not_taken(subject), *_too_long(subject)}):
        return f"tagged {min(tags)}"
    if subject.task == "best" and "best" not in case.tags:
        return "not tagged best"
    if subject.task == "sample" and "weights" in case.tags and not _has_known_chances(case):
        return "its weights are only for a count"
    if only_walks(subject.capabilities) and case.tags >= {"extremes", "many-rows"}:
        return "a walk picks the extremes out of all rows"
    return None


def _not_taken(subject: Subject) -> set[str]:
    """The tags of the questions that would not reach it, so that another would be tested."""
    tags = set(_CAPABILITY_TAGS) - subject.capabilities
    if subject.task != "best":
        tags.add("best")
    is_direct = subject.capabilities & {subject.task, "walk"}
    if not (subject.task in ("count", "sample") and is_direct):
        tags.add("weights")
    return tags


def _has_known_chances(case: Case) -> bool:
    weights, expected = case.request.weights or {}, case.expected
    if expected.models is None or any(weight < 0 for weight in weights.values()):
        return False
    return expected.count == 0 or expected.weighted_count != 0


def _too_long(subject: Subject) -> set[str]:
    """The tags of the cases whose answers would be too long for this subject."""
    if subject.task in ("count", "sample", "best"):
        return set()
    tags = {"many-rows"} if subject.task == "wildcards" else {"many-rows", "many-plain-rows"}
    return tags | {"many-models"} if "one-by-one" in subject.capabilities else tags


def conformance_test(
    backend: str, *, without: Collection[str] = (), timeout: float = 60
) -> Callable[..., None]:
    """A pytest test function that runs each case on an installed backend.

    Cases with one of the tags `without` are skipped. Those of a capability that the backend does
    not declare are left out.
    """
    import pytest

    runner = Runner(timeout, most_sample_symbols=MOST_SAMPLE_SYMBOLS)
    cases = load_cases()
    if record := backends().get(backend):  # An unknown name fails each test, not their collection.
        undeclared = set(_CAPABILITY_TAGS).difference(record.capabilities)
        cases = [case for case in cases if case.tags.isdisjoint(undeclared)]

    @pytest.mark.parametrize("case", cases, ids=lambda case: case.name)
    def test(case: Case, request: Any) -> None:
        request.config.add_cleanup(runner.close)
        results = run_case(case, list(backend_subjects(backend, {})), runner, without)
        faults = [f"{r.subject.task}: {fault}" for r in results for fault in r.faults]
        unavailable = [r.remark for r in results if r.is_unavailable]
        if faults or unavailable:
            pytest.fail("\n".join(faults + unavailable), pytrace=False)
        if all(result.verdict == "skipped" for result in results):
            pytest.skip(results[0].remark if results else "the backend can do nothing")

    return cast(Callable[..., None], test)
