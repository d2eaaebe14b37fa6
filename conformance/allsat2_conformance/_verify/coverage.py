"""Is each model in exactly one row? The argument starts in `native/regions.hpp`."""

from collections.abc import Callable, Iterator

from allsat2 import Formula
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify import _native
from allsat2_conformance._verify.claim import Claim


def find_overlap_and_missing(
    claim: Claim, formula: Formula, check: Callable[[], None]
) -> Iterator[Fault]:
    overlap, missing = _native.find_overlap_and_missing(claim.rows, bytes(formula.flat), check)
    if overlap is not None:
        first, second, shared = overlap
        message = f"{claim.describe(first)} and {claim.describe(second)} share {show(shared)}"
        yield Fault("overlap", message, (first + 1, second + 1), shared)
    if missing is not None:
        yield Fault("missing", f"no row holds the model {show(missing)}", model=missing)
