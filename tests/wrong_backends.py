"""A plugin of backends that are wrong on purpose, each in one way."""

import os
import time

import allsat2
from allsat2.plugin import Backend, hookimpl


def right(problem):
    return [row.pattern for row in allsat2.solve(problem.formula, backend="aii")]


def dropped(problem):
    rows = right(problem)
    return rows[:-1] if len(rows) > 2 else rows


def doubled(problem):
    return right(problem) + right(problem)[2:3]


def widened(problem):
    return [row.replace("0", "2", at == 0) for at, row in enumerate(right(problem))]


def swapped(problem):
    """One model twice and another never, so that the count is still right."""
    models = ["".join("01"[x > 0] for x in model) for model in allsat2.enum_models(problem.formula)]
    return models[:1] + models[:-1]


def miscounted(problem):
    count = allsat2.count(problem.formula, backend="aii")
    return count - (count > 3)


def biased(problem, draw):
    rows = right(problem)
    if not rows:
        raise allsat2.TooFewModelsError(0)
    for _ in range(draw.n):
        yield "".join(draw.random.choice("01") if s == "2" else s for s in draw.random.choice(rows))


def crashed(problem):
    return os.abort() if len(problem.formula) > 3 else right(problem)


def hung(problem):
    time.sleep(1000)


@hookimpl
def allsat2_backends():
    for function in (dropped, doubled, widened, swapped, miscounted, biased, crashed, hung):
        task = {miscounted: "count", biased: "sample"}.get(function, "rows")
        yield Backend(
            name=function.__name__,
            description="wrong on purpose",
            capabilities={task, "2cnf", "projection"},
            load=type("Engine", (), {task: staticmethod(function)}),
        )
