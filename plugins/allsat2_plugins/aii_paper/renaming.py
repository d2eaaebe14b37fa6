"""§1 and §5: from any 2-CNF to a Horn 2-CNF without unit clauses."""

from collections import defaultdict
from dataclasses import dataclass

from allsat2 import Formula
from allsat2_plugins.aii_paper.digraph import Check, Digraph, reachable


@dataclass
class HornFormula:
    forced: set[int]
    """The literals that unit clauses force. Their variables are gone from the rest."""
    switched: set[int]
    """The variables that stand negated in `mixed` and `negative`."""
    mixed: Digraph
    """An arc i → j for each clause ¬i ∨ j: the digraph D(H') of §4.2."""
    negative: Digraph
    """Arcs both ways for each clause ¬i ∨ ¬j: the graph G(H') of §4.2."""


def rename_to_horn(formula: Formula, check: Check) -> HornFormula | None:
    """Switch the variables that are true in some model (§5.1). None if there is no model."""
    implications: Digraph = defaultdict(set)
    units = []
    for clause in formula:
        check()
        match clause:
            case []:
                return None
            case [unit]:
                units.append(unit)
            case [first, second]:
                implications[-first].add(second)
                implications[-second].add(first)

    forced = reachable(implications, units)
    model = _extend_to_model(forced, implications, formula.num_vars, check)
    if model is None:
        return None

    horn = HornFormula(forced, {literal for literal in model - forced if literal > 0}, {}, {})
    for variable in range(1, formula.num_vars + 1):
        check()
        if variable in forced or -variable in forced:
            continue
        # After switching, "variable = 1" is the one of its literals that the model makes false.
        one = -variable if variable in model else variable
        consequences = implications[one] - forced
        horn.mixed[variable] = {abs(literal) for literal in consequences - model}
        horn.negative[variable] = {abs(literal) for literal in consequences & model}
    return horn


def _extend_to_model(
    forced: set[int], implications: Digraph, num_vars: int, check: Check
) -> set[int] | None:
    """The labelling algorithm for 2-SAT: a value that propagates without conflict can stay.

    It tries 0 first, so a formula that is already Horn is left unswitched.
    """
    if _clashes(forced):
        return None
    model = set(forced)
    for variable in range(1, num_vars + 1):
        check()
        if variable in model or -variable in model:
            continue
        attempts = (reachable(implications, [literal], model) for literal in (-variable, variable))
        consequences = next((attempt for attempt in attempts if not _clashes(attempt)), None)
        if consequences is None:
            return None
        model |= consequences
    return model


def _clashes(literals: set[int]) -> bool:
    return any(-literal in literals for literal in literals)
