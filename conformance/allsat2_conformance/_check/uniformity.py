"""Could independent draws, uniform or by weight, have given this sample of models?"""

import collections
import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from allsat2 import Formula
from allsat2_conformance._check.request import Request
from allsat2_conformance._check.truth import Columns, Truth
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.coverage import find_overlap_and_missing
from allsat2_conformance._verify.selection import Selection

# A fair sampler fails one of these few tests about once in ten million samples.
_LOG_ODDS = 18
_LEAST_EXPECTED = 10  # draws of each model, for chi-square to apply
_MOST_PAIRS = 1000
_MOST_TESTED_MODELS = 10**30  # With more, repeats are only rarer than these tests assume.
_TINY = 1e-300  # stands for a share of 0, whose logarithm is not defined


def find_bias(
    formula: Formula,
    selection: Selection,
    sample: Claim,
    count: int | None,
    truth: Truth | None,
    check: Callable[[], None],
) -> Fault | None:
    """It makes the tests that the formula's `count` and `truth` allow, if they are known."""
    if not len(sample.patterns) or count in (0, 1):
        return None
    draws = _Draws(sample)
    if count is None:
        return draws.unseen_model(formula, selection, check)
    if count <= draws.size // _LEAST_EXPECTED:
        fault = draws.uneven_models(count) or draws.unseen_model(formula, selection, check)
    else:
        fault = next(draws.odd_shares(truth), None)
        fault = fault or draws.odd_repeats(min(count, _MOST_TESTED_MODELS))
    return fault or draws.too_even_models(count)


def find_bias_by_weight(request: Request, sample: Claim, models: Sequence[str]) -> Fault | None:
    """`models` are the patterns of all, and their weights must be chances."""
    return _Draws(sample).misweighed_model(request, models)


class _Draws:
    def __init__(self, sample: Claim) -> None:
        self._variables = sample.variables
        self._patterns = list(sample.patterns)
        self._seen = collections.Counter(self._patterns)
        self.size = len(self._patterns)

    def unseen_model(
        self, formula: Formula, selection: Selection, check: Callable[[], None]
    ) -> Fault | None:
        """So few different ones are likely only if they are all. One more is the likeliest case."""
        models = len(self._seen) + 1
        if self.size / models < _LOG_ODDS + math.log(models) or not self._variables:
            return None
        seen = Claim(self._variables, self._seen)
        missing = next(find_overlap_and_missing(seen, formula, selection, check), None)
        if missing is None:
            return None
        model = missing.model or ()
        drawn = f"its {self.size} samples are of {len(self._seen)} models"
        return Fault("bias", f"{drawn}, and {show(model)} is not among them", model=model)

    def uneven_models(self, count: int) -> Fault | None:
        expected, statistic = self.size / count, self._chi_square(count)
        # The tail bound of Laurent and Massart.
        if statistic > count + 2 * math.sqrt(count * _LOG_ODDS) + 2 * _LOG_ODDS:
            remark = f" (chi-square {statistic:.0f} for {count} models)"
            return self._miscounted(self._seen.most_common(1)[0][0], expected, remark)
        for pattern, times in self._seen.items():
            if self._is_unlikely(times, 1 / count, count):
                return self._miscounted(pattern, expected)
        return None

    def misweighed_model(self, request: Request, models: Sequence[str]) -> Fault | None:
        weights = {pattern: request.weight_of(self._model(pattern)) for pattern in models}
        total = sum(weights.values())
        for pattern, weight in weights.items():
            share = float(weight / total)
            if self._is_unlikely(self._seen[pattern], share, len(models)):
                return self._miscounted(pattern, share * self.size)
        return None

    def too_even_models(self, count: int) -> Fault | None:
        """Chernoff's bound on the lower tail of chi-square, with room for whole numbers."""
        if count >= self.size:
            return None
        statistic = self._chi_square(count)
        share = (statistic + count**2 / self.size) / (count - 1)
        if share >= 1 or (count - 1) / 2 * (share - 1 - math.log(share)) <= _LOG_ODDS:
            return None
        found = f"chi-square {statistic:.0f} for {count} models"
        return Fault("bias", f"the models come too evenly for chance ({found})")

    def odd_repeats(self, count: int) -> Fault | None:
        ((pattern, times),) = self._seen.most_common(1)
        if times > self.size / count and self._is_unlikely(times, 1 / count, count):
            return self._miscounted(pattern, self.size / count)
        repeats = self.size - len(self._seen)
        due = self.size + count * math.expm1(self.size * math.log1p(-1 / count))
        # A draw changes their number by at most 1 (McDiarmid), and is one with at most this chance.
        is_far = abs(repeats - due) > math.sqrt(self.size * _LOG_ODDS / 2)
        chance = self.size / count
        is_many = repeats > chance * self.size and self._is_unlikely(repeats, chance, 1)
        # A sampler may promise different models, and be uniform all the same.
        if repeats and (is_far or is_many):
            return Fault(
                "bias", f"{repeats} of {self.size} samples repeat, where {due:.0f} were due"
            )
        return None

    def odd_shares(self, truth: Truth | None) -> Iterator[Fault]:
        """Of each variable, and of pairs, nearest first: variables may be tied that are not."""
        if truth is None:
            return
        variables, columns = self._variables, Columns(self._patterns)
        width = len(variables)
        near = ((a, a + distance) for distance in range(1, width) for a in range(width - distance))
        pairs = list(itertools.islice(near, _MOST_PAIRS))

        def test(what: str, halves: int, models: int, *witness: int) -> Iterator[Fault]:
            seen, share = halves // 2, models / truth.count
            if self._is_unlikely(seen, share, width + len(pairs)):
                found = f"{what} in {seen} of {self.size} samples"
                yield Fault("bias", f"{found}, but in {share:.1%} of the models", model=witness)

        for place, v in enumerate(variables):
            ones = columns.halves_with_a_one(place)
            yield from test(f"variable {v} is true", ones, truth.models_with(v), v)
        for places in pairs:
            a, b = (variables[place] for place in places)
            differing = columns.halves_that_differ(*places), truth.models_with_one_of(a, b)
            yield from test(f"the variables {a} and {b} differ", *differing, a, -b)

    def _chi_square(self, count: int) -> float:
        return sum(times**2 for times in self._seen.values()) * count / self.size - self.size

    def _is_unlikely(self, seen: int, share: float, tests: int) -> bool:
        """Chernoff's bound, over so many tests and both directions."""
        sides = [(seen / self.size, share), (1 - seen / self.size, 1 - share)]
        divergence = sum(p * math.log(p / max(q, _TINY)) for p, q in sides if p > 0)
        return self.size * divergence > _LOG_ODDS + math.log(2 * tests)

    def _miscounted(self, pattern: str, expected: float, remark: str = "") -> Fault:
        model = self._model(pattern)
        found = f"{show(model)} came {self._seen[pattern]} times where {expected:.0f} were due"
        return Fault("bias", found + remark, model=model)

    def _model(self, pattern: str) -> tuple[int, ...]:
        return tuple(
            v if bit == "1" else -v for v, bit in zip(self._variables, pattern, strict=True)
        )
