"""Runs subjects on one formula, and says of each what is known."""

import collections
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from allsat2 import BackendError, Formula, InputError, TimeLimitError
from allsat2.plugin import to_decimal
from allsat2_conformance._check.runner import Runner, SkippedError, UnavailableError
from allsat2_conformance._check.subjects import Subject
from allsat2_conformance._check.uniformity import find_bias, find_false_sample
from allsat2_conformance._fault import Fault
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.proof import judge_claim

_MOST_TABLED_VARIABLES = 14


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
    is_unavailable: bool = False

    def decide(self, *faults: Fault | None, otherwise: str) -> None:
        self.faults = [fault for fault in faults if fault is not None]
        self.verdict = "wrong" if self.faults else otherwise


def judge(
    formula: Formula,
    subjects: Sequence[Subject],
    runner: Runner,
    report: Callable[[str], None] = lambda text: None,
    name: str = "",
    known_count: int | None = None,
) -> list[Result]:
    """Rows are judged first, since verified ones are the measure for counts and samples."""
    trial = _Trial(formula, known_count)
    results = [Result(subject) for subject in subjects]
    for result in sorted(results, key=lambda result: result.subject.task in ("count", "sample")):
        report(f"{name}: {result.subject.name} ({result.subject.task})")
        try:
            claim, result.seconds = runner.answer(result.subject, formula)
        except SkippedError as error:
            result.verdict, result.remark = "skipped", str(error)
            result.is_unavailable = isinstance(error, UnavailableError)
        except TimeLimitError:
            result.verdict, result.remark = "time-out", f"no answer in {runner.seconds:g} s"
        except MemoryError:
            result.verdict, result.remark = "skipped", "it ran out of memory"
        except InputError as error:
            result.verdict, result.faults = "wrong", [Fault("format", str(error))]
        except (BackendError, OSError) as error:
            result.verdict, result.faults = "crash", [Fault("crash", str(error))]
        else:
            trial.judge(result, claim)
    _compare_counters([r for r in results if r.verdict == "unconfirmed" and r.count is not None])
    return results


class _Trial:
    """What is known of one formula. Rows that prove right add to it."""

    def __init__(self, formula: Formula, known_count: int | None) -> None:
        self._formula = formula
        self._truth = _truth_table(formula) if formula.num_vars <= _MOST_TABLED_VARIABLES else None
        self._count = self._truth.count() if known_count is None and self._truth else known_count

    def judge(self, result: Result, claim: Claim) -> None:
        if result.subject.task == "sample":
            false_sample = find_false_sample(self._formula, claim, lambda: None)
            bias = find_bias(claim, self._truth) if self._truth and not false_sample else None
            if_faultless = "plausible" if self._truth else "unconfirmed"
            result.decide(false_sample, bias, otherwise=if_faultless)
            if not self._truth:
                result.remark = "all are models; there are no rows to test their spread"
        elif result.subject.task == "count" or (claim.stated_count and not claim.patterns):
            result.count = claim.stated_count
            if self._count is not None:
                result.decide(self._count_fault(result.count or 0), otherwise="verified")
        else:
            result.rows, result.count = len(claim.patterns), claim.count()
            faults = judge_claim(self._formula, claim, lambda: None)
            miscount = None if faults else self._count_fault(result.count)
            result.decide(*faults, miscount, otherwise="verified")
            if not result.faults:
                self._count = result.count
                self._truth = self._truth or (None if claim.wild else claim)

    def _count_fault(self, count: int) -> Fault | None:
        if self._count in (None, count):
            return None
        said, right = to_decimal(count), to_decimal(self._count or 0)
        return Fault("count", f"it says {said}, but there are {right} models")


def _truth_table(formula: Formula) -> Claim:
    assignments = list(itertools.product("01", repeat=formula.num_vars))
    for clause in formula:
        wanted = [(abs(literal) - 1, "1" if literal > 0 else "0") for literal in clause]
        assignments = [bits for bits in assignments if any(bits[at] == bit for at, bit in wanted)]
    models = {"".join(bits[v - 1] for v in formula.columns) for bits in assignments}
    return Claim(formula.columns, sorted(models))


def _compare_counters(results: list[Result]) -> None:
    """Without a proof, counts can only be set beside each other."""
    if len(results) < 2:
        return
    votes = collections.Counter(result.count for result in results)
    for result in results:
        if 2 * votes[result.count] > len(results):
            result.verdict = "agrees"
            continue
        others = (r for r in results if r.count != result.count)
        against = ", ".join(f"{r.subject.name} {to_decimal(r.count or 0)}" for r in others)
        result.verdict = "disputed"
        said = to_decimal(result.count or 0)
        result.faults = [Fault("count", f"it says {said}, against {against}")]
