"""The kernel's simplifier (`simplify/simplified.hpp`), for counters outside the kernel."""

import itertools
from collections.abc import Mapping

from allsat2 import Formula
from allsat2.plugin import Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.solver import KernelSolver


def simplified(
    problem: Problem, tuning: Mapping[str, int] | None = None
) -> tuple[list[list[int]], list[int]]:
    """Clauses with the same projected models, and the variable of each column in them.

    A column that is forced, or equal to another, gets a variable and clauses that say so. They cost
    a counter nothing, and its samples need no lifting. Without models, a clause is empty.
    """
    formula, check = problem.formula, problem.check
    result = _kernel.simplify(
        formula.num_vars,
        formula.flat,
        formula.projection,
        check,
        KernelSolver(check),
        dict(tuning or {}),
    )
    if result is None:
        return [[]], list(range(1, len(problem.variables) + 1))
    num_vars, flat, images, pattern = result
    clauses = list(Formula.from_flat(memoryview(flat).cast("i")))
    fresh = itertools.count(num_vars + 1)
    columns = []
    taken: set[int] = set()
    for image, symbol in zip(images, pattern, strict=True):
        variable = image if image > 0 and image not in taken else next(fresh)
        taken.add(variable)
        columns.append(variable)
        if image not in (0, variable):
            clauses += [[-variable, image], [variable, -image]]
        elif image == 0 and symbol != "2":
            clauses.append([variable if symbol == "1" else -variable])
    return clauses, columns
