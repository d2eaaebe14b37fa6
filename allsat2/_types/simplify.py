"""Tidies a formula for a backend: removes tautologies, repeats, units and gaps in its numbers."""

from array import array
from collections import defaultdict

from allsat2._support.stopping import Check, checking, never_stop
from allsat2._types.formula import Formula, first_long_clause, literals_of, unchecked_formula

# Up to this many variables, gaps in their numbers cost a solver too little to matter.
_MOST_VARIABLES_WITH_GAPS = 1 << 18
_LITERALS_BETWEEN_CHECKS = 1 << 14


def simplify(formula: Formula, check: Check = never_stop) -> Formula:
    """A formula with the same models: the forced literals as units, then the clauses they leave."""
    if _is_tidy(literals_of(formula), check):
        return unchecked_formula(literals_of(formula), formula.num_vars, formula.projection)
    clauses = list(checking(formula, check))
    untidy = [
        index
        for index, clause in enumerate(checking(clauses, check))
        if (len(clause) == 2 and abs(clause[0]) == abs(clause[1]))
        or (len(clause) > 2 and len(set(map(abs, clause))) < len(clause))
    ]
    if untidy:
        for index in checking(untidy, check):
            clauses[index] = list(dict.fromkeys(clauses[index]))
        # A variable that still occurs twice has both signs, which makes the clause a tautology.
        clauses = [c for c in checking(clauses, check) if len(set(map(abs, c))) == len(c)]
    forced = _propagate_units(clauses, check)
    if forced is None:
        return unchecked_formula(array("i", [0]), formula.num_vars, formula.projection)

    literals = [x for literal in sorted(forced, key=abs) for x in (literal, 0)]
    false = {-literal for literal in forced}
    for clause in filter(forced.isdisjoint, checking(clauses, check)):
        literals += clause if false.isdisjoint(clause) else [x for x in clause if x not in false]
        literals.append(0)
    return unchecked_formula(array("i", literals), formula.num_vars, formula.projection)


def tidied(formula: Formula) -> Formula:
    """As a backend gets it: a 2-CNF as it is, and any other simplified."""
    return formula if first_long_clause(formula) is None else simplify(formula)


def _is_tidy(literals: "array[int]", check: Check) -> bool:
    """Whether each clause has two variables or more, and none twice. It makes no lists."""
    seen: set[int] = set()
    for start in range(0, len(literals), _LITERALS_BETWEEN_CHECKS):
        check()
        for variable in map(abs, literals[start : start + _LITERALS_BETWEEN_CHECKS]):
            if variable in seen:
                return False
            if variable:
                seen.add(variable)
            elif len(seen) < 2:
                return False
            else:
                seen.clear()
    return True


def _propagate_units(clauses: list[list[int]], check: Check) -> set[int] | None:
    """The literals that unit propagation forces, or None if it meets a conflict."""
    if [] in clauses:
        return None
    queue = list({clause[0] for clause in clauses if len(clause) == 1})
    forced = set(queue)
    if not forced:
        return forced

    occurrences = defaultdict(list)
    for index, clause in enumerate(checking(clauses, check)):
        for literal in clause:
            occurrences[literal].append(index)
    not_false = list(map(len, clauses))  # for each clause, how many literals may still be true
    for literal in checking(queue, check):
        for index in occurrences.get(-literal, ()):
            not_false[index] -= 1
            if not_false[index] > 1:
                continue
            last = next((other for other in clauses[index] if -other not in forced), None)
            if last is None:
                return None
            if last not in forced:
                forced.add(last)
                queue.append(last)
    return forced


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
