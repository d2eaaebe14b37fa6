"""Is each selected model in exactly one row? The argument starts in `native/regions.hpp`."""

from collections.abc import Callable, Iterator

from allsat2 import Formula
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify import _native
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.selection import Selection


def find_overlap_and_missing(
    claim: Claim, formula: Formula, selection: Selection, check: Callable[[], None]
) -> Iterator[Fault]:
    least, most = selection.bounds(len(claim.variables))
    overlap, missing = _native.find_overlap_and_missing(
        claim.rows, bytes(formula.flat), selection.only, least, most, check
    )
    if overlap is not None:
        first, second, shared = overlap
        message = f"{claim.describe(first)} and {claim.describe(second)} share {show(shared)}"
        yield Fault("overlap", message, (first + 1, second + 1), shared)
    if missing is not None:
        model = f"{selection.only} model" if selection.only else "model"
        yield Fault("missing", f"no row holds the {model} {show(missing)}", model=missing)
