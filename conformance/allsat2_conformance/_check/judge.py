"""Runs subjects on one formula, and says of each what is known."""

import collections
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from allsat2 import BackendError, Formula, InputError, TimeLimitError
from allsat2._engine.question import Question, Settings
from allsat2._support.digits import to_decimal
from allsat2._types.row import columns
from allsat2_conformance._check.subjects import Runner, SkippedError, Subject
from allsat2_conformance._check.uniformity import find_bias, find_false_sample
from allsat2_conformance._fault import Fault
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.proof import judge_claim

_MOST_VARIABLES_TO_TRY = 14


@dataclass
class Result:
    """The verdict is one of these.

    verified: proved right. plausible: a sample of models that shows no bias. agrees: a count that
    only other counters confirm. unconfirmed: nothing to compare with. skipped, time-out: not
    judged. wrong, crash, disputed: see `faults`.
    """

    subject: Subject
    verdict: str = "unconfirmed"
    seconds: float | None = None
    rows: int | None = None
    count: int | None = None
    faults: list[Fault] = field(default_factory=list)
    remark: str = ""

    def convict(self, *faults: Fault | None, otherwise: str) -> None:
        self.faults = [fault for fault in faults if fault is not None]
        self.verdict = "wrong" if self.faults else otherwise


def judge(
    formula: Formula,
    subjects: Sequence[Subject],
    runner: Runner,
    report: Callable[[str], None] = lambda text: None,
    known_count: int | None = None,
) -> list[Result]:
    """Rows are judged first, since verified ones are the measure for counts and samples."""
    trial = _Trial(formula, known_count)
    results = [Result(subject) for subject in subjects]
    for result in sorted(results, key=lambda result: result.subject.task in ("count", "sample")):
        report(f"{result.subject.name} ({result.subject.task})")
        try:
            claim, result.seconds = runner.answer(result.subject, formula)
        except SkippedError as error:
            result.verdict, result.remark = "skipped", str(error)
        except TimeLimitError:
            result.verdict, result.remark = "time-out", f"no answer in {runner.seconds:g} s"
        except MemoryError:
            result.verdict, result.remark = "skipped", "it ran out of memory"
        except InputError as error:
            result.convict(Fault("format", str(error)), otherwise="")
        except (BackendError, OSError) as error:
            result.verdict, result.faults = "crash", [Fault("crash", str(error))]
        else:
            trial.judge(result, claim)
    _compare_counters([r for r in results if r.verdict == "unconfirmed" and r.count is not None])
    return results


class _Trial:
    def __init__(self, formula: Formula, known_count: int | None) -> None:
        self._formula = formula
        self._truth = _truth_table(formula) if formula.num_vars <= _MOST_VARIABLES_TO_TRY else None
        self._count = self._truth.count() if known_count is None and self._truth else known_count

    def judge(self, result: Result, claim: Claim) -> None:
        if result.subject.task == "sample":
            false_sample = find_false_sample(self._formula, claim, lambda: None)
            bias = find_bias(claim, self._truth) if self._truth and not false_sample else None
            result.convict(
                false_sample, bias, otherwise="plausible" if self._truth else "unconfirmed"
            )
            result.remark = (
                "" if self._truth else "all are models; there are no rows to test their spread"
            )
        elif result.subject.task == "count" or (claim.stated_count and not claim.patterns):
            result.count = claim.stated_count
            if self._count is not None:
                result.convict(self._count_fault(result.count or 0), otherwise="verified")
        else:
            result.rows, result.count = len(claim.patterns), claim.count()
            faults = judge_claim(Question(self._formula, None, (), Settings()), claim)
            result.convict(
                *faults, None if faults else self._count_fault(result.count), otherwise="verified"
            )
            if not result.faults:
                self._count = result.count
                self._truth = self._truth or (None if claim.wild else claim)

    def _count_fault(self, count: int) -> Fault | None:
        if self._count in (None, count):
            return None
        return Fault(
            "count",
            f"it says {to_decimal(count)}, but there are {to_decimal(self._count or 0)} models",
        )


def _truth_table(formula: Formula) -> Claim:
    variables = columns(formula.projection, formula.num_vars)
    assignments = list(itertools.product("01", repeat=formula.num_vars))
    for clause in formula:
        wanted = [(abs(literal) - 1, "01"[literal > 0]) for literal in clause]
        assignments = [bits for bits in assignments if any(bits[at] == bit for at, bit in wanted)]
    return Claim(
        variables, sorted({"".join(bits[v - 1] for v in variables) for bits in assignments})
    )


def _compare_counters(results: list[Result]) -> None:
    """Without a proof, counts can only be set beside each other."""
    votes = collections.Counter(result.count for result in results)
    for result in results if len(results) > 1 else ():
        if 2 * votes[result.count] > len(results):
            result.verdict = "agrees"
        else:
            others = ", ".join(
                f"{r.subject.name} {to_decimal(r.count or 0)}"
                for r in results
                if r.count != result.count
            )
            result.verdict = "disputed"
            result.faults = [
                Fault("count", f"it says {to_decimal(result.count or 0)}, against {others}")
            ]
