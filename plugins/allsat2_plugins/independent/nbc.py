"""Enumeration without blocking clauses (§7.4): clingo backtracks from one model to the next."""

import platform
from collections.abc import Iterator
from dataclasses import replace

import clingo

from allsat2.plugin import Problem, compact, wait_for


def rows(problem: Problem) -> Iterator[str]:
    problem = replace(problem, formula=compact(problem.formula))
    formula = problem.formula
    projecting = formula.projection is not None
    projection_mode = "project" if projecting else "no"
    control = clingo.Control(["--models=0", "--enum-mode=bt", f"--project={projection_mode}"])
    with control.backend() as program:
        atoms = [0, *(program.add_atom() for _ in range(formula.num_vars))]
        program.add_rule(atoms[1:], choice=True)
        for clause in formula:
            problem.check()
            # A rule without a head forbids its body: that all of the literals are false.
            program.add_rule([], [-atoms[x] if x > 0 else atoms[-x] for x in clause])
        shown = [atoms[variable] for variable in problem.variables]
        if projecting:
            program.add_project(shown)
    with control.solve(yield_=True, async_=True) as search:
        while True:
            search.resume()
            wait_for(search.wait, problem.check)
            if (model := search.model()) is None:
                return
            yield "".join("1" if model.is_true(atom) else "0" for atom in shown)


def search(problem: Problem) -> str:
    """Another build of clingo may go through the models in another order."""
    return f"clingo-{clingo.__version__}-{platform.system()}-{platform.machine()}".lower()
