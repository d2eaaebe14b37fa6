"""The gates in a formula's clauses (`cnf/gates/structure.hpp`), found once for all who ask."""

import weakref
from array import array
from collections.abc import Callable, Sequence

import _allsat2_tuning as _tuning
from allsat2 import Formula
from allsat2.plugin import Constraints, Problem
from allsat2_plugins._native import _kernel

_Check = Callable[[], None]
_LARGEST_SUM = 1 << 61

# By a formula's id, as its hash would read it all; and by whether its constraints are whole.
_found: dict[tuple[int, bool], _kernel.Structure] = {}


def constraints_of(formula: Formula) -> Constraints:
    """Whole as far as the kernel can take them."""
    whole = formula.constraints
    if whole is None or any(sum(bound.weights) >= _LARGEST_SUM for bound in whole.bounds):
        return Constraints(formula)
    return whole


def structure_of(formula: Formula, check: _Check) -> _kernel.Structure:
    """That of `constraints_of`."""
    return _structure(formula, constraints_of(formula), check)


def is_small(formula: Formula) -> bool:
    """Then any method will do, and looking for the best would take longer."""
    return formula.constraints is None and len(formula.flat) < _tuning.FEWEST_LITERALS_FOR_A_LOOK


def has_many_gates(formula: Formula, check: _Check) -> bool:
    return _has_at_most(_tuning.MOST_CONSTRAINTS_AMONG_MANY_GATES, formula, check)


def is_circuit(formula: Formula, check: _Check) -> bool:
    """Whether nearly all its clauses are gates."""
    return _has_at_most(_tuning.MOST_CONSTRAINTS_IN_A_CIRCUIT, formula, check)


def without_dead_gates(problem: Problem, weighed: Sequence[int] | None = None) -> Formula:
    """Clauses with the same models; or with `weighed`, as in a `Problem`, the same total."""
    formula, check = problem.formula, problem.check
    if weighed is None and formula.projection is None:
        return formula
    flat = _structure(formula, Constraints(formula), check).trimmed(weighed, check)
    return formula if flat is None else problem.subproblem(array("i", flat)).formula


def _has_at_most(share_of_constraints: float, formula: Formula, check: _Check) -> bool:
    if is_small(formula):
        return False
    structure = structure_of(formula, check)
    most = share_of_constraints * structure.clauses
    return structure.gates >= _tuning.FEWEST_GATES and structure.constraints <= most


def _structure(formula: Formula, form: Constraints, check: _Check) -> _kernel.Structure:
    clauses, parities, bounds = form
    if (key := (id(formula), clauses is not formula)) not in _found:
        flat = clauses.flat
        if lists := [*parities, *(bound.literals for bound in bounds)]:
            more = array("i", [x for literals in lists for x in (*literals, 0)])
            flat = memoryview(array("i", flat.tobytes()) + more)
        sums = [(bound.weights, bound.least) for bound in bounds]
        _found[key] = _kernel.structure(
            clauses.num_vars, flat, clauses.projection, len(parities), sums, check
        )
        weakref.finalize(formula, _found.pop, key, None).atexit = False
    return _found[key]
