"""Results as a table, and as JSON."""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from allsat2 import InputError
from allsat2.cli.toolkit import approximate, printable
from allsat2.plugin import to_decimal
from allsat2_conformance._check.judge import Result

_FOUND_A_FAULT = 1
_OUT_OF_TIME = 3


def table(lines: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    padded = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    return "".join(printable(line) + "\n" for line in padded)


def results_table(results: Sequence[Result]) -> str:
    lines = [["backend", "task", "rows", "count", "time", "verdict"]]
    for result in results:
        numbers = ["" if n is None else approximate(n) for n in (result.rows, result.count)]
        time = "" if result.seconds is None else f"{result.seconds:.3f} s"
        verdict = f"{result.verdict}: {result.remark}" if result.remark else result.verdict
        lines.append([result.subject.name, result.subject.task, *numbers, time, verdict])
    return table(lines)


def fault_lines(result: Result, place: str = "") -> str:
    who = f"{place}{result.subject.name} ({result.subject.task})"
    return "".join(printable(f"{who}: {fault}") + "\n" for fault in result.faults)


def result_json(result: Result) -> dict[str, Any]:
    return {
        "backend": result.subject.name,
        "task": result.subject.task,
        "rows": result.rows,
        "count": None if result.count is None else to_decimal(result.count),
        "seconds": result.seconds,
        "verdict": result.verdict,
        "remark": result.remark,
        "faults": list(map(dataclasses.asdict, result.faults)),
    }


class Scoreboard:
    """How often each subject got each verdict, and the exit status that follows."""

    def __init__(self) -> None:
        self._verdicts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.status = 0

    def add(self, results: Sequence[Result]) -> None:
        for result in results:
            self._verdicts[result.subject.name, result.subject.task][result.verdict] += 1
            if result.faults:
                self.status = _FOUND_A_FAULT
            elif result.verdict == "time-out":
                self.status = self.status or _OUT_OF_TIME

    def require_something_judged(self) -> None:
        if all(set(verdicts) == {"skipped"} for verdicts in self._verdicts.values()):
            raise InputError("everything was skipped, so nothing is known")

    def table(self) -> str:
        lines = [["backend", "task", "verdicts"]]
        for subject, verdicts in self._verdicts.items():
            ranked = sorted(verdicts.items(), reverse=True)
            lines.append([*subject, ", ".join(f"{n} {verdict}" for verdict, n in ranked)])
        return table(lines)
