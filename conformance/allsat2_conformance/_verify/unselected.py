"""Does each row hold only the selected ones of the models? See `native/selection/`."""

from collections.abc import Callable

from allsat2 import Formula
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify import _native
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.selection import Selection


def find_unselected(
    claim: Claim, formula: Formula, selection: Selection, check: Callable[[], None]
) -> Fault | None:
    fault = None
    if selection.size:
        fault = _find_wrong_size(claim, *selection.bounds(len(claim.variables)), check)
    if selection.only and not fault:
        fault = _find_rival(claim, formula, selection.only, check)
    return fault


def _find_wrong_size(
    claim: Claim, least: int, most: int, check: Callable[[], None]
) -> Fault | None:
    if (found := _native.find_wrong_size(claim.rows, least, most, check)) is None:
        return None
    index, member = found
    size = sum(literal > 0 for literal in member)
    flaw = f"whose size {size} is too {'small' if size < least else 'large'}"
    return _fault(claim, index, member, flaw)


def _find_rival(
    claim: Claim, formula: Formula, only: str, check: Callable[[], None]
) -> Fault | None:
    if (found := _native.find_rival(claim.rows, bytes(formula.flat), only, check)) is None:
        return None
    index, member, rival = found
    # A long model is shown only in part, which may not be where the two differ.
    changes = (new for old, new in zip(member, rival, strict=True) if old != new)
    beats = f"is {'smaller' if only == 'minimal' else 'larger'} by {show(map(abs, changes))}"
    return _fault(claim, index, member, f"which is not {only}: the model {show(rival)} {beats}")


def _fault(claim: Claim, index: int, member: tuple[int, ...], flaw: str) -> Fault:
    message = f"{claim.describe(index)} holds {show(member)}, {flaw}"
    return Fault("non-model", message, (index + 1,), member)
