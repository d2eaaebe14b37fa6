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
    core = formula_of(whole._replace(clauses=clauses))
    return completed_sample(problem, core, draw, lambda x: structure.completed(x, problem.check))
