"""Hides the gates that the other shown variables determine, and fills them in after the draw."""

from collections.abc import Iterator

from allsat2 import Formula
from allsat2.plugin import Block, Draw, Problem, formula_of
from allsat2_plugins._native.structure import constraints_of, structure_of
from allsat2_plugins.sampler.completing import completed_sample


def sample(problem: Problem, draw: Draw) -> Iterator[Block]:
    whole, structure = constraints_of(problem.formula), structure_of(problem.formula, problem.check)
    gates = set(structure.determined())
    inputs = [variable for variable in problem.variables if variable not in gates]
    clauses = Formula.from_flat(whole.clauses.flat, whole.clauses.num_vars, projection=inputs)
    places = {variable: place for place, variable in enumerate(inputs)}
    sources = [places.get(variable, len(inputs)) for variable in problem.variables]

    def complete(patterns: list[str]) -> list[str]:
        wide = ["".join(map(f"{pattern}0".__getitem__, sources)) for pattern in patterns]
        return structure.completed(wide, problem.check)

    return completed_sample(problem, formula_of(whole._replace(clauses=clauses)), draw, complete)
