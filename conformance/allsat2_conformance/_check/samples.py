"""Is a sample of the size that was asked for, and are its members models?"""

import functools
from collections.abc import Callable

from allsat2 import Formula
from allsat2_conformance._check.truth import Columns
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.sat import new_oracle


def find_false_sample(
    formula: Formula, sample: Claim, sizes: range, models: set[str], check: Callable[[], None]
) -> Fault | None:
    """`models` are patterns over the formula's columns that are known to be models. It grows."""
    patterns = list(sample.patterns)
    if not patterns:
        if models or new_oracle(formula, check).find_model() is not None:
            return Fault("missing", "it gave no sample, but there are models")
        return None
    distinct = {pattern: index for index, pattern in enumerate(patterns)}
    for pattern, index in distinct.items():
        if "2" in pattern or "w" in pattern:
            found = show(sample.literals(index))
            return Fault("format", f"sample {index + 1} {found} is not a complete assignment")
    known = models if list(sample.variables) == list(formula.columns) else set()
    new = {pattern: index for pattern, index in distinct.items() if pattern not in known}
    if new and (index := _find_non_model(formula, sample, new, check)) >= 0:
        model = tuple(sample.literals(index))
        message = f"sample {index + 1} {show(model)} is no model"
        return Fault("non-model", message, (index + 1,), model)
    known.update(new)
    if len(patterns) not in sizes:
        due = f"{sizes.start}" if len(sizes) == 1 else f"at least {sizes.start}"
        return Fault("count", f"the size of its sample is {len(patterns)}, where {due} were due")
    return None


def _find_non_model(
    formula: Formula, sample: Claim, indices: dict[str, int], check: Callable[[], None]
) -> int:
    """The index of one, or -1."""
    if len(sample.variables) < formula.num_vars:
        oracle = new_oracle(formula, check)
        for index in indices.values():
            check()
            if oracle.find_model(sample.literals(index)) is None:
                return index
        return -1
    columns = Columns(list(indices))
    places = {variable: place for place, variable in enumerate(sample.variables)}
    everyone = (1 << columns.size) - 1
    for clause in formula:
        having = (columns.having(places[abs(literal)], literal > 0) for literal in clause)
        if breaking := everyone ^ functools.reduce(int.__or__, having, 0):
            return list(indices.values())[breaking.bit_length() - 1]
    return -1
