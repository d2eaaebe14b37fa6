"""Judges a sample: are its members models, and could a uniform sampler have drawn them?"""

import collections
import math
from collections.abc import Callable, Sequence

from allsat2 import Formula
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.sat import new_oracle
from allsat2_conformance._verify.slices import Masks, Slices

# A fair sampler fails one of these tests about once in ten million samples.
_LOG_ODDS = 17
_LEAST_EXPECTED = 10  # draws of each model, for chi-square to apply
_TINY = 1e-300  # stands for a share of 0, whose logarithm is not defined


def find_false_sample(formula: Formula, sample: Claim, check: Callable[[], None]) -> Fault | None:
    oracle = new_oracle(formula, check)
    if not sample.patterns and oracle.find_model() is not None:
        return Fault("missing", "it gave no sample, but there are models")
    distinct = {pattern: index for index, pattern in enumerate(sample.patterns)}
    for index in distinct.values():
        check()
        model = tuple(sample.literals(index))
        if len(model) < len(sample.variables):
            return Fault("format", f"sample {index + 1} {show(model)} is not a complete assignment")
        if oracle.find_model(model) is None:
            message = f"sample {index + 1} {show(model)} is no model"
            return Fault("non-model", message, (index + 1,), model)
    return None


def find_bias(sample: Claim, truth: Claim) -> Fault | None:
    """`truth` are verified rows without wildcards."""
    count, size = truth.count(), len(sample.patterns)
    if 1 < count <= size // _LEAST_EXPECTED:
        return _compare_models(sample, count)
    if count <= 1:
        return None
    drawn = Slices(sample.masks, sample.variables)
    for variable, ones in zip(truth.variables, _true_counts(truth), strict=True):
        seen, share = drawn[variable].bit_count(), ones / count
        # Chernoff's bound, over all variables and both directions.
        if size * _divergence(seen / size, share) > _LOG_ODDS + math.log(2 * len(truth.variables)):
            found = f"variable {variable} is true in {seen} of {size} samples"
            return Fault("bias", f"{found}, but in {share:.1%} of the models", model=(variable,))
    return None


def _compare_models(sample: Claim, count: int) -> Fault | None:
    seen = collections.Counter(sample.patterns)
    expected = seen.total() / count
    statistic = sum(times**2 for times in seen.values()) / expected - seen.total()
    # The chi-square tail bound of Laurent and Massart.
    if statistic <= count + 2 * math.sqrt(count * _LOG_ODDS) + 2 * _LOG_ODDS:
        return None
    ((pattern, times),) = seen.most_common(1)
    model = tuple(sample.literals(sample.patterns.index(pattern)))
    found = f"{show(model)} came {times} times where {expected:.0f} were due"
    return Fault("bias", f"{found} (chi-square {statistic:.0f} for {count} models)", model=model)


def _true_counts(truth: Claim) -> Sequence[int]:
    by_size = collections.defaultdict(list)
    for pattern in truth.patterns:
        by_size[pattern.count("2")].append(pattern)
    counts = [0] * len(truth.variables)
    for free, patterns in by_size.items():
        slices = Slices(Masks.of(patterns), truth.variables)
        for place, variable in enumerate(truth.variables):
            ones, zeros = slices[variable].bit_count(), slices[-variable].bit_count()
            twos = len(patterns) - ones - zeros
            counts[place] += (ones << free) + (twos << free) // 2
    return counts


def _divergence(seen: float, due: float) -> float:
    """The Kullback-Leibler divergence of two coins."""
    pairs = [(seen, due), (1 - seen, 1 - due)]
    return sum(p * math.log(p / max(q, _TINY)) for p, q in pairs if p > 0)
