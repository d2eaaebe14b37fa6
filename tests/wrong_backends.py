"""A plugin of backends that are wrong on purpose, each in one way, and a right one."""

import itertools
import math
import os
import time
from dataclasses import replace
from fractions import Fraction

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


def models_of(problem):
    """The selected ones, by their definition."""
    models = list(allsat2.enum_models(problem.formula))
    if problem.only:
        sign = 1 if problem.only == "minimal" else -1
        sets = [{x for x in model if x * sign > 0} for model in models]
        models = itertools.compress(models, [not any(other < s for other in sets) for s in sets])
    return [model for model in models if not problem.size or size_of(model) in problem.size]


def size_of(model):
    return sum(literal > 0 for literal in model)


def weight_of(model, problem):
    return math.prod((problem.weights or {}).get(literal, 1) for literal in model)


def patterns(models):
    return ["".join("01"[literal > 0] for literal in model) for model in models]


class Careful:
    """Right on sizes, extremes, weights and costs. Each subclass spoils one task."""

    def rows(self, problem):
        return patterns(models_of(problem))

    def count(self, problem):
        return sum(weight_of(model, problem) for model in models_of(problem))

    def sample(self, problem, draw):
        if not (models := models_of(problem)):
            raise allsat2.TooFewModelsError(0)
        total = self.count(problem)
        chances = [weight_of(model, problem) / total for model in models]
        return patterns(draw.random.choices(models, chances, k=draw.n))

    def best(self, problem, n):
        models = models_of(problem)
        models.sort(key=lambda model: sum(problem.costs.get(literal, 0) for literal in model))
        return patterns(models[:n])


class SizeIgnored(Careful):
    def sample(self, problem, draw):
        return super().sample(replace(problem, size=None), draw)


class SizeOffByOne(Careful):
    def count(self, problem):
        return super().count(
            replace(problem, size=range(problem.size.start, problem.size.stop + 1))
        )


class SmallestForMinimal(Careful):
    def rows(self, problem):
        models = models_of(problem)
        return patterns(m for m in models if size_of(m) == min(map(size_of, models)))


class ExtremesIgnored(Careful):
    def rows(self, problem):
        return super().rows(replace(problem, only=None))


class WeightsRounded(Careful):
    def count(self, problem):
        total = super().count(problem)
        return Fraction(float(total)) if abs(total) < 1e300 else total


class WeightsIgnored(Careful):
    def sample(self, problem, draw):
        return super().sample(replace(problem, weights=None), draw)


class CostsRounded(Careful):
    def best(self, problem, n):
        costs = {literal: float(cost) for literal, cost in problem.costs.items()}
        return super().best(replace(problem, costs=costs), n)


class BestReversed(Careful):
    def best(self, problem, n):
        return super().best(problem, n)[::-1]


class BestRepeated(Careful):
    def best(self, problem, n):
        found = super().best(problem, n)
        return found[:1] + found[:-1]


class BestCutShort(Careful):
    def best(self, problem, n):
        return super().best(problem, n)[:1]


CAPABILITIES = {
    Careful: {"rows", "count", "sample", "best", "size", "extremes", "weights"},
    SizeIgnored: {"sample", "size"},
    SizeOffByOne: {"count", "size"},
    SmallestForMinimal: {"rows", "extremes"},
    ExtremesIgnored: {"rows", "extremes"},
    WeightsRounded: {"count", "weights"},
    WeightsIgnored: {"sample", "weights"},
    CostsRounded: {"best"},
    BestReversed: {"best"},
    BestRepeated: {"best"},
    BestCutShort: {"best"},
}


def refuse_plain_problems(problem):
    if not (problem.size or problem.only or problem.weights is not None or problem.task == "best"):
        raise allsat2.UnsupportedError("the problem is plain")
    return 0


@hookimpl
def allsat2_backends():
    for engine, capabilities in CAPABILITIES.items():
        yield Backend(
            name=engine.__name__,
            description="tries every model",
            capabilities={*capabilities, "cnf", "projection"},
            load=engine,
            suitability=refuse_plain_problems,
        )
    for function in (dropped, doubled, widened, swapped, miscounted, biased, crashed, hung):
        task = {miscounted: "count", biased: "sample"}.get(function, "rows")
        yield Backend(
            name=function.__name__,
            description="wrong on purpose",
            capabilities={task, "2cnf", "projection"},
            load=type("Engine", (), {task: staticmethod(function)}),
        )
