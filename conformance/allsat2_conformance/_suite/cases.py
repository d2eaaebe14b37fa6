"""The conformance cases, and the procedure of conformance/README.md."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, cast

from allsat2 import Formula, InputError
from allsat2.plugin import from_decimal
from allsat2_conformance._check.judge import Result, judge
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import Subject, backend_subjects
from allsat2_conformance._fault import Fault

TAGS = ["2cnf", "cnf", "projection", "assumptions", "large"]
TAGS += ["many-models", "many-rows", "many-plain-rows"]
# Only wide cases get a smaller sample by this, and those are there for their counts.
MOST_SAMPLE_SYMBOLS = 100_000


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
            clauses, shown = case["clauses"] + units, case.get("projection")
            formula = Formula(clauses, case["num_vars"], projection=shown)
            name = f"{file.name.removesuffix('.json')}: {case['name']}"
            cases.append(Case(name, formula, from_decimal(case["count"]), frozenset(case["tags"])))
    return cases


def run_case(
    case: Case, subjects: Sequence[Subject], runner: Runner, without: Collection[str]
) -> list[Result]:
    """Here a time-out is a failure, as every case is easy for a tool that it is meant for."""
    if unknown := set(without).difference(TAGS):
        raise InputError(f"there is no tag {min(unknown)!r}; choose from {', '.join(TAGS)}")
    fit, skipped = [], []
    for subject in subjects:
        if tags := case.tags.intersection({*without, *_beyond(subject)}):
            skipped.append(Result(subject, "skipped", remark=f"tagged {min(tags)}"))
        else:
            fit.append(subject)
    results = judge(case.formula, fit, runner, known_count=case.count) if fit else []
    for result in results:
        if result.verdict == "time-out":
            result.faults = [Fault("time-out", result.remark)]
    return results + skipped


def _beyond(subject: Subject) -> set[str]:
    """The tags of the cases whose answers would be too long for this subject."""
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

    runner = Runner(timeout, most_sample_symbols=MOST_SAMPLE_SYMBOLS)

    @pytest.mark.parametrize("case", load_cases(), ids=lambda case: case.name)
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
