"""Do two rows share a model?"""

import functools
import operator
from collections.abc import Callable

from allsat2 import Row
from allsat2.plugin._oracle import Oracle
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify.claim import Claim, bond_clauses
from allsat2_conformance._verify.partition import Region
from allsat2_conformance._verify.slices import Slices, members
from allsat2_conformance._verify.soundness import SOLVER


def find_overlap(claim: Claim, regions: list[Region], check: Callable[[], None]) -> Fault | None:
    for indices in (region.rows for region in regions if len(region.rows) > 1):
        slices = Slices(claim.masks.take(indices), claim.variables)
        for place, index in enumerate(indices):
            check()
            row = claim.row(index)
            opposed = functools.reduce(operator.or_, (slices[-x] for x in row.literals()), 0)
            for other in (indices[at] for at in members(((1 << place) - 1) & ~opposed)):
                if (model := _common_model(row, claim.row(other), check)) is not None:
                    first, second = sorted((other, index), key=claim.number)
                    message = (
                        f"{claim.describe(first)} and {claim.describe(second)} share {show(model)}"
                    )
                    return Fault(
                        "overlap", message, (claim.number(first), claim.number(second)), model
                    )
    return None


def _common_model(first: Row, second: Row, check: Callable[[], None]) -> tuple[int, ...] | None:
    clauses = [*bond_clauses(first), *bond_clauses(second), *((v, -v) for v in first.variables)]
    model = Oracle(SOLVER, clauses, check).find_model([*first.literals(), *second.literals()])
    return None if model is None else tuple(model[variable - 1] for variable in first.variables)
