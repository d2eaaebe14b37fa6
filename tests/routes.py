"""Random questions, and every way in which their models can reach a walk."""

import io
import pickle
import random
from typing import NamedTuple

import allsat2
import formulas
from allsat2.plugin import Diagram, PatternList
from harness import text_of
from oracles import brute_force, selected


class ListDiagram(Diagram):
    """A stranger's diagram, with only the methods of the first release."""

    def __init__(self, models, projection, width):
        self.models, self.projection, self.width = models, projection, width

    def count(self):
        return len(self.models)

    def models_at(self, ranks):
        return PatternList([self.models[rank] for rank in ranks], self.projection)

    def rank_of(self, pattern):
        return self.models.index(pattern) if pattern in self.models else None

    def true_counts(self):
        return [sum(model[at] == "1" for model in self.models) for at in range(self.width)]

    def given(self, pattern):
        fits = [
            m for m in self.models if all(p in ("2", x) for p, x in zip(pattern, m, strict=True))
        ]
        return ListDiagram(fits, self.projection, self.width)


class ListCompiler:
    def compile(self, problem):
        formula = problem.formula
        models = brute_force(list(formula), formula.num_vars, formula.projection)
        return ListDiagram(models, formula.projection, len(problem.variables))


def add_stranger(add_backend):
    add_backend("stranger", capabilities=("compile", "cnf", "projection"), load=ListCompiler)


def saved(space):
    file = io.BytesIO()
    space.save(file)
    return io.BytesIO(file.getvalue())


def _by(backend):
    return lambda clauses, how: (clauses, how | {"backend": backend})


def _as(make):
    return lambda clauses, how: (make(clauses, **how), {})


# Each gives the first argument of a question, and the others.
ROUTES = {
    "auto": _by("auto"),
    "components": _by("components"),
    "blocking": _by("blocking"),
    "stranger": _by("stranger"),
    "space": _as(allsat2.compile),
    "saved": _as(lambda *a, **k: saved(allsat2.compile(*a, **k))),
    "pickled": _as(lambda *a, **k: pickle.loads(pickle.dumps(allsat2.compile(*a, **k)))),
    "rows": _as(allsat2.solve),
    "wildcards": _as(lambda *a, **k: io.BytesIO(text_of(*a, wildcards=True, **k))),
}


class Case(NamedTuple):
    rng: random.Random
    clauses: list
    how: dict
    columns: list
    selection: dict
    all_models: list
    models: list
    """Those that the selection leaves."""

    def ask(self, route, function, *arguments, **more):
        source, how = ROUTES[route](self.clauses, self.how)
        return function(source, *arguments, **how, **self.selection, **more)


def random_cases(seed, number):
    rng = random.Random(seed)
    for _ in range(number):
        widths = rng.choice([(2,), (2,), (2, 2, 3), (3, 4)])
        clauses, num_vars = formulas.random_cnf(rng, 8, widths)
        clauses = clauses[: rng.randint(len(clauses) // 3, len(clauses))]
        if num_vars > 2 and rng.random() < 0.3:
            clauses += formulas.disguised(rng, formulas.cycle(rng.randint(2, 3)), num_vars)
        project, assumptions = formulas.random_question(rng, num_vars)
        columns = list(range(1, num_vars + 1) if project is None else project)
        how = {"project": project, "assumptions": assumptions, "num_vars": num_vars}
        selection = formulas.random_selection(rng, len(columns))
        models = brute_force(clauses, num_vars, project, assumptions)
        yield Case(rng, clauses, how, columns, selection, models, selected(models, **selection))
