"""Do two rows share a model? Only rows of one region can, if no position sets them apart."""

import functools
import operator
from collections.abc import Callable

from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.partition import Region
from allsat2_conformance._verify.sat import new_oracle
from allsat2_conformance._verify.slices import Slices, members


def find_overlap(claim: Claim, regions: list[Region], check: Callable[[], None]) -> Fault | None:
    for indices in (region.rows for region in regions if len(region.rows) > 1):
        slices = Slices(claim.masks.take(indices), claim.variables)
        for place, index in enumerate(indices):
            check()
            opposed = functools.reduce(operator.or_, (slices[-x] for x in claim.literals(index)), 0)
            earlier = (1 << place) - 1
            for other in (indices[at] for at in members(earlier & ~opposed)):
                if (model := _common_model(claim, index, other, check)) is not None:
                    pair = sorted((other, index), key=claim.number)
                    message = f"{' and '.join(map(claim.describe, pair))} share {show(model)}"
                    return Fault("overlap", message, tuple(map(claim.number, pair)), model)
    return None


def _common_model(
    claim: Claim, a: int, b: int, check: Callable[[], None]
) -> tuple[int, ...] | None:
    # The tautologies make the solver give every variable a value.
    clauses = [*claim.bond_clauses(a), *claim.bond_clauses(b), *((v, -v) for v in claim.variables)]
    model = new_oracle(clauses, check).find_model(claim.literals(a) + claim.literals(b))
    return None if model is None else tuple(model[variable - 1] for variable in claim.variables)
