"""Tidies a formula for a backend: removes tautologies, repeats, units and gaps in its numbers."""

from array import array

import _allsat2_clauses
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import Formula, first_long_clause, literals_of, unchecked_formula

# Up to this many variables, gaps in their numbers cost a solver too little to matter.
_MOST_VARIABLES_WITH_GAPS = 1 << 18


def simplify(formula: Formula, check: Check = never_stop) -> Formula:
    """A formula with the same models: the forced literals as units, then the clauses they leave."""
    tidy = _allsat2_clauses.tidied(formula.num_vars, literals_of(formula), check)
    literals = literals_of(formula) if tidy is None else array("i", tidy)
    return unchecked_formula(literals, formula.num_vars, formula.projection)


def tidied(formula: Formula, check: Check = never_stop) -> Formula:
    """As a backend gets it: a 2-CNF as it is, and any other simplified."""
    return formula if first_long_clause(formula) is None else simplify(formula, check)


def compact(formula: Formula) -> Formula:
    """A formula with the same patterns for rows, without a large number of unused variables.

    A solver takes memory for every number up to the largest. So if most are neither in a clause nor
    in the projection, the others are numbered anew, in the same order.
    """
    literals, shown = literals_of(formula), formula.projection
    if shown is None or formula.num_vars <= max(
        _MOST_VARIABLES_WITH_GAPS, len(literals), 2 * len(shown)
    ):
        return formula
    used = sorted({0, *map(abs, literals), *shown})
    image = {sign * old: sign * new for new, old in enumerate(used) for sign in (1, -1)}
    renumbered = array("i", map(image.__getitem__, literals))
    return unchecked_formula(renumbered, len(used) - 1, tuple(map(image.__getitem__, shown)))
