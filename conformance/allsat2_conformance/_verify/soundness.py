"""Does each row hold only models?

A clause of shown variables must hold in all members of a row (`native/shown_clauses.hpp`). For the
clauses with hidden variables, every member must extend to a model of them (`native/gates.hpp` and
`native/extension.hpp`).
"""

from collections.abc import Callable

from allsat2 import Formula
from allsat2_conformance._fault import Fault, show
from allsat2_conformance._verify import _native
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.elimination import eliminate_hidden, proper_clauses

# If one row needs more sets of hidden values than this, elimination is worth its cost.
_PATIENCE = 1000
_ENDLESS = -1


def find_non_model(claim: Claim, formula: Formula, check: Callable[[], None]) -> Fault | None:
    try:
        found = _native.find_non_model(claim.rows, bytes(formula.flat), _PATIENCE, check)
    except _native.OutOfPatienceError:
        simpler = Formula(eliminate_hidden(proper_clauses(formula), claim.variables, check))
        found = _native.find_non_model(claim.rows, bytes(simpler.flat), _ENDLESS, check)
        # The formula's own clauses of shown variables have passed, so this is none of them.
        found = found and (found[0], found[1], False)
    if found is None:
        return None
    index, literals, breaks_clause = found
    row, point = claim.describe(index), tuple(sorted(set(literals), key=abs))
    if breaks_clause:
        clause = tuple(-literal for literal in point)
        message = f"{row} breaks the clause {show(clause)}"
        return Fault("non-model", message, (index + 1,), point, clause)
    message = f"{row} allows {show(point)}, which no model has"
    return Fault("non-model", message, (index + 1,), point)
