"""Runs subjects on one formula, and says of each what is known."""

import collections
import contextlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from allsat2 import BackendError, Formula, InputError, TimeLimitError
from allsat2.cli.toolkit import ImpossibleCountError, MiscountError
from allsat2.plugin import to_decimal
from allsat2_conformance._check.probe import Probe
from allsat2_conformance._check.request import PLAIN, UNKNOWN, Expected, Request
from allsat2_conformance._check.runner import Answer, Runner, SkippedError, UnavailableError
from allsat2_conformance._check.samples import find_false_sample
from allsat2_conformance._check.subjects import Subject
from allsat2_conformance._check.truth import Truth, truth_table
from allsat2_conformance._check.uniformity import find_bias, find_bias_by_weight
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.proof import judge_claim
from allsat2_conformance._verify.sat import new_oracle
from allsat2_conformance._verify.selection import ALL
from allsat2_conformance._verify.unselected import find_unselected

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
    request: Request = PLAIN,
    expected: Expected = UNKNOWN,
) -> list[Result]:
    """Rows are judged first, since verified ones are the measure for counts and samples.

    Any request but the plain one needs the `expected` answers.
    """
    trial = _Trial(formula, request, expected, runner)
    results = [Result(subject) for subject in subjects]
    for result in sorted(results, key=lambda result: result.subject.task in ("count", "sample")):
        report(f"{name}: {result.subject.name} ({result.subject.task})")
        try:
            answer = runner.answer(result.subject, formula, request)
        except SkippedError as error:
            result.verdict, result.remark = "skipped", str(error)
            result.is_unavailable = isinstance(error, UnavailableError)
        except TimeLimitError:
            result.verdict, result.remark = "time-out", f"no answer in {runner.seconds:g} s"
        except MemoryError:
            result.verdict, result.remark = "skipped", "it ran out of memory"
        except (ImpossibleCountError, MiscountError) as error:
            result.verdict, result.faults = "wrong", [Fault("count", str(error))]
        except InputError as error:
            result.verdict, result.faults = "wrong", [Fault("format", str(error))]
        except (BackendError, OSError) as error:
            result.verdict, result.faults = "crash", [Fault("crash", str(error))]
        else:
            trial.judge(result, answer)
    _compare_counters([r for r in results if r.verdict == "unconfirmed" and r.count is not None])
    return results


class _Trial:
    """What is known of one formula. Rows that prove right add to it."""

    def __init__(
        self, formula: Formula, request: Request, expected: Expected, runner: Runner
    ) -> None:
        self._formula, self._runner = formula, runner
        self._request, self._expected = request, expected
        is_tabled = formula.num_vars <= _MOST_TABLED_VARIABLES
        self._models = truth_table(formula) if is_tabled else set()
        selected = list(self._models) if is_tabled and request.selection == ALL else expected.models
        self._truth = None if selected is None else Truth(formula.columns, selected)
        self._count = expected.count
        if self._count is None and selected is not None:
            self._count = len(selected)
        self._sample_faults: dict[Hashable, Fault | None] = {}

    def judge(self, result: Result, answer: Answer) -> None:
        result.seconds = answer.seconds
        if answer.cut_because:
            self._judge_first_rows(result, answer.claim, answer.cut_because)
        elif result.subject.task == "sample":
            self._judge_sample(result, answer)
        elif result.subject.task == "best":
            self._judge_best(result, answer.claim)
        elif answer.weighted_count is not None:
            result.decide(self._weight_fault(answer.weighted_count), otherwise="verified")
        elif result.subject.task == "count":
            self._judge_count(result, answer.claim)
        else:
            self._judge_rows(result, answer.claim)

    def _judge_rows(self, result: Result, claim: Claim) -> None:
        result.rows, result.count = len(claim.patterns), claim.count()
        faults = self._row_faults(claim)
        miscount = None if faults else self._count_fault(result.count)
        result.decide(*faults, miscount, otherwise="verified")
        if not result.faults:
            self._count = result.count
            if self._truth is None and not claim.wild:
                self._truth = Truth(claim.variables, claim.patterns)

    def _judge_first_rows(self, result: Result, claim: Claim, cut_because: str) -> None:
        """An answer without end is no way round a verdict, if its start shows a fault."""
        result.decide(*self._faults_of_a_part(claim), otherwise="skipped")
        result.remark = cut_because

    def _judge_best(self, result: Result, claim: Claim) -> None:
        result.rows = len(claim.patterns)
        result.decide(*self._faults_of_a_part(claim), self._cost_fault(claim), otherwise="verified")

    def _judge_count(self, result: Result, claim: Claim) -> None:
        count = result.count = claim.stated_count or 0
        cut = Fault("incomplete", "it says that it did not finish") if claim.incomplete else None
        if self._count is not None:
            result.decide(cut, self._count_fault(count), otherwise="verified")
        else:
            result.decide(cut, self._absurdity(count), otherwise="unconfirmed")

    def _judge_sample(self, result: Result, answer: Answer) -> None:
        # Backends that draw from the same diagram give the same sample.
        key = tuple(answer.claim.variables), tuple(answer.claim.patterns), answer.sizes
        if key not in self._sample_faults:
            self._sample_faults[key] = self._sample_fault(answer.claim, answer.sizes)
        fault = self._sample_faults[key]
        of_diagram = next(self._diagram_faults(answer.probe), None) if answer.probe else None
        result.decide(fault, of_diagram, otherwise="plausible" if self._truth else "unconfirmed")
        if result.verdict == "unconfirmed":
            result.remark = "all are models; there are no rows to test their spread"

    def _row_faults(self, claim: Claim) -> list[Fault]:
        return judge_claim(self._formula, claim, self._runner.check, self._request.selection)

    def _faults_of_a_part(self, claim: Claim) -> list[Fault]:
        """Those that further rows could not mend."""
        return [f for f in self._row_faults(claim) if f.kind in ("non-model", "overlap")]

    def _sample_fault(self, sample: Claim, sizes: range) -> Fault | None:
        formula, selection, runner = self._formula, self._request.selection, self._runner
        if self._count == 0 and not sample.patterns:
            return None
        fault = find_false_sample(formula, sample, sizes, self._models, runner.check)
        fault = fault or find_unselected(sample, formula, selection, runner.check)
        if self._request.weights is not None:
            return fault or find_bias_by_weight(self._request, sample, self._expected.models or ())
        with contextlib.suppress(TimeLimitError):  # It may ask a SAT solver for one more model.
            fault = fault or find_bias(
                formula, selection, sample, self._count, self._truth, runner.time_limit()
            )
        return fault

    def _diagram_faults(self, probe: Probe) -> Iterator[Fault]:
        yield from filter(None, [self._count_fault(probe.models), probe.fault])
        for variable, ones in probe.true_counts.items():
            if self._truth and ones != (right := self._truth.models_with(variable)):
                said = f"variable {variable} is true in {to_decimal(ones)} models"
                yield Fault("diagram", f"it says that {said}, but it is in {to_decimal(right)}")

    def _count_fault(self, count: int) -> Fault | None:
        if self._count in (None, count):
            return None
        said, right = to_decimal(count), to_decimal(self._count or 0)
        return Fault("count", f"it says {said}, but there are {right} models")

    def _weight_fault(self, total: Fraction) -> Fault | None:
        if total == (right := self._expected.weighted_count):
            return None
        return Fault("count", f"it says {_fraction_text(total)}, but the models weigh {right}")

    def _cost_fault(self, best: Claim) -> Fault | None:
        """Ties may come in any order, so only the costs are compared."""
        costs = self._expected.best_costs
        if len(best.patterns) != len(costs):
            return Fault("count", f"it gives {len(best.patterns)} models, but {len(costs)} are due")
        for index, right in enumerate(costs):
            model = tuple(best.literals(index))
            if (cost := self._request.cost_of(model)) != right:
                message = f"model {index + 1} {show(model)} costs {cost}, where {right} is due"
                return Fault("cost", message, (index + 1,), model)
        return None

    def _absurdity(self, count: int) -> Fault | None:
        """What can be said against a count without knowing the right one."""
        said, width = to_decimal(count), len(self._formula.columns)
        if count > 1 << width:
            return Fault("count", f"it says {said}, but there are only {width} variables")
        with contextlib.suppress(TimeLimitError):
            model = new_oracle(self._formula, self._runner.time_limit()).find_model()
            if (model is None) != (count == 0):
                right = "no models" if model is None else "models"
                return Fault("count", f"it says {said}, but there are {right}")
        return None


def _fraction_text(number: Fraction) -> str:
    """`str` refuses the long numbers that a wrong answer may have."""
    return "/".join(map(to_decimal, number.as_integer_ratio())).removesuffix("/1")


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
