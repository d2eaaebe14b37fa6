"""Results as a table, and as JSON."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from allsat2._support.digits import approximate, to_decimal
from allsat2._support.errors import printable
from allsat2_conformance._check.judge import Result


def table(lines: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join(
        printable("  ".join(map(str.ljust, line, widths)).rstrip()) + "\n" for line in lines
    )


def results_table(results: Sequence[Result]) -> str:
    lines = [["backend", "task", "rows", "count", "time", "verdict"]]
    for result in results:
        lines.append(
            [
                result.subject.name,
                result.subject.task,
                *("" if n is None else approximate(n) for n in (result.rows, result.count)),
                "" if result.seconds is None else f"{result.seconds:.3f} s",
                result.verdict + f": {result.remark}" * bool(result.remark),
            ]
        )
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


class Tally:
    """How often each subject got each verdict."""

    def __init__(self) -> None:
        self._verdicts: dict[tuple[str, str], dict[str, int]] = {}
        self.status = 0

    def add(self, results: Sequence[Result]) -> None:
        for result in results:
            verdicts = self._verdicts.setdefault((result.subject.name, result.subject.task), {})
            verdicts[result.verdict] = verdicts.get(result.verdict, 0) + 1
            if result.faults:
                self.status = 1
            elif result.verdict == "time-out":
                self.status = self.status or 3

    @property
    def judged_nothing(self) -> bool:
        return all(set(verdicts) == {"skipped"} for verdicts in self._verdicts.values())

    def table(self) -> str:
        lines = [
            [
                *subject,
                ", ".join(
                    f"{n} {verdict}" for verdict, n in sorted(verdicts.items(), reverse=True)
                ),
            ]
            for subject, verdicts in self._verdicts.items()
        ]
        return table([["backend", "task", "verdicts"], *lines])
