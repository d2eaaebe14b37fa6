"""What a solver has been told, as a question to allsat2."""

from collections.abc import Iterator

from allsat2._support.errors import AllSatError, UnsupportedError
from allsat2._types.formula import Formula
from allsat2._types.gates.encodings import with_constraints
from allsat2.plugin._oracle import solver_named
from allsat2.plugin._registry import backends
from allsat2.solvers._ledger import Ledger


def formula_of(ledger: Ledger, num_vars: int) -> Formula:
    """Everything as clauses; where that takes new variables, projected on the old ones."""
    if ledger.opaque:
        raise UnsupportedError(f"this solver has {ledger.opaque}; only enum_models can take that")
    clauses = Formula.from_flat(ledger.literals, num_vars)
    return with_constraints(clauses, list(_at_mosts_in(ledger.at_mosts)), ledger.xors)


def _at_mosts_in(flat: list[int]) -> Iterator[tuple[list[int], int]]:
    start = 0
    while start < len(flat):
        end = flat.index(0, start)
        yield flat[start:end], flat[end + 1]
        start = end + 2


def options_for(solver_class: type) -> dict[str, str]:
    """The user may have picked this solver for a hard formula, so backends are told of it."""
    name = solver_class.__name__
    try:
        solver_named(name)
    except AllSatError:
        return {}
    return {"solver": name} if any("solver" in b.options for b in backends().values()) else {}
