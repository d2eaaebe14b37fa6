"""Removes what hides that a formula is a 2-CNF: tautologies, repeats and units."""

from array import array
from collections import defaultdict

from allsat2._support.stopping import Check, checking, never_stop
from allsat2._types.formula import Formula, unchecked_formula


def simplify(formula: Formula, check: Check = never_stop) -> Formula:
    """A formula with the same models: the forced literals as units, then the clauses they leave."""
    without_repeats = (tuple(dict.fromkeys(clause)) for clause in checking(formula, check))
    # A variable that still occurs twice has both signs, which makes the clause a tautology.
    clauses = [clause for clause in without_repeats if len(set(map(abs, clause))) == len(clause)]
    forced = _propagate_units(clauses, check)
    if forced is None:
        return unchecked_formula(array("i", [0]), formula.num_vars, formula.projection)

    literals = array("i")
    for literal in sorted(forced, key=abs):
        literals.extend((literal, 0))
    for clause in checking(clauses, check):
        if forced.isdisjoint(clause):
            literals.extend([literal for literal in clause if -literal not in forced])
            literals.append(0)
    return unchecked_formula(literals, formula.num_vars, formula.projection)


def _propagate_units(clauses: list[tuple[int, ...]], check: Check) -> set[int] | None:
    """The literals that unit propagation forces, or None if it meets a conflict."""
    if () in clauses:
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
