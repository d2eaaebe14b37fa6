"""What a solver has been told, as a question to allsat2."""

from allsat2._support.errors import AllSatError, UnsupportedError
from allsat2._types.encodings import with_constraints
from allsat2._types.formula import Formula
from allsat2.plugin._oracle import solver_named
from allsat2.plugin._registry import backends
from allsat2.solvers._ledger import Ledger


def formula_of(ledger: Ledger, num_vars: int) -> Formula:
    """Everything as clauses; where that takes new variables, projected on the old ones."""
    if ledger.opaque:
        raise UnsupportedError(f"this solver has {ledger.opaque}; only enum_models can take that")
    clauses = Formula.from_flat(ledger.literals, num_vars)
    return with_constraints(clauses, list(ledger.at_mosts), list(ledger.xors))


def options_for(solver_class: type) -> dict[str, str]:
    """The user may have picked this solver for a hard formula, so backends are told of it."""
    name = solver_class.__name__
    try:
        solver_named(name)
    except AllSatError:
        return {}
    return {"solver": name} if any("solver" in b.options for b in backends().values()) else {}
