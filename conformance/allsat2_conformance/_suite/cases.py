"""The conformance cases, and the procedure of conformance/README.md."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from allsat2 import Formula, InputError
from allsat2._support.digits import from_decimal
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.subjects import Runner, Subject, backend_subjects
from allsat2_conformance._fault import Fault

TAGS = [
    "2cnf",
    "cnf",
    "projection",
    "assumptions",
    "large",
    "many-models",
    "many-rows",
    "many-plain-rows",
]


@dataclass(frozen=True)
class Case:
    name: str
    formula: Formula
    count: int
    tags: frozenset[str]


def load_cases() -> list[Case]:
    cases = []
    for file in sorted(files("allsat2_conformance").joinpath("cases").iterdir(), key=str):
        for case in json.loads(file.read_bytes())["cases"]:
            units = [[literal] for literal in case.get("assumptions", ())]
            formula = Formula(
                case["clauses"] + units, case["num_vars"], projection=case.get("projection")
            )
            name = f"{file.name.removesuffix('.json')}: {case['name']}"
            cases.append(Case(name, formula, from_decimal(case["count"]), frozenset(case["tags"])))
    return cases


def run_case(
    case: Case, subjects: Sequence[Subject], runner: Runner, without: Collection[str]
) -> list[Result]:
    """Here a time-out is a failure, as every case is easy for a tool that it is meant for."""
    if unknown := set(without).difference(TAGS):
        raise InputError(f"there is no tag {min(unknown)!r}; choose from {', '.join(TAGS)}")
    unfit = [case.tags.intersection({*without, *_beyond(subject)}) for subject in subjects]
    fit = [subject for subject, tags in zip(subjects, unfit, strict=True) if not tags]
    results = judge(case.formula, fit, runner, known_count=case.count) if fit else []
    for result in results:
        if result.verdict == "time-out":
            result.faults = [Fault("time-out", result.remark)]
    skipped = [
        Result(s, "skipped", remark=f"tagged {min(tags)}")
        for s, tags in zip(subjects, unfit, strict=True)
        if tags
    ]
    return results + skipped


def _beyond(subject: Subject) -> set[str]:
    if subject.task in ("count", "sample"):
        return set()
    tags = {"many-rows"} if subject.task == "wildcards" else {"many-rows", "many-plain-rows"}
    return tags | {"many-models"} if "one-by-one" in subject.capabilities else tags


def conformance_test(
    backend: str, *, without: Collection[str] = (), timeout: float = 60
) -> Callable[..., None]:
    """A pytest test function that runs each case on an installed backend.

    Cases with one of the tags `without` are skipped.
    """
    import pytest

    runner = Runner(timeout)

    @pytest.mark.parametrize("case", load_cases(), ids=lambda case: case.name)
    def test(case: Case, request: Any) -> None:
        request.config.add_cleanup(runner.close)
        results = run_case(case, list(backend_subjects(backend, {})), runner, without)
        faults = [f"{r.subject.task}: {fault}" for r in results for fault in r.faults]
        unavailable = [r.remark for r in results if " is unavailable: " in r.remark]
        if faults or unavailable:
            pytest.fail("\n".join(faults + unavailable), pytrace=False)
        if all(result.verdict == "skipped" for result in results):
            pytest.skip(results[0].remark if results else "the backend can do nothing")

    function: Callable[..., None] = test
    return function
