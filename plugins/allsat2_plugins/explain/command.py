"""`allsat2 explain`: what a formula is, in the paper's terms, and what allsat2 will do with it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import click

from allsat2 import BackendError, InputError
from allsat2.cli.toolkit import Question, answers_question, printable
from allsat2.plugin import Problem, choose_backend, simplify
from allsat2_plugins.aii_paper import renaming
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.explain.drawing import Names, as_dot

_MOST_LISTED = 12
_TASKS: dict[str, Any] = {"solve": "rows", "count": "count", "sample": "sample"}


@click.command()
@click.option("--dot", is_flag=True, help="Draw the base poset and graph, for Graphviz.")
@answers_question("there is no explanation")
def explain(question: Question, dot: bool) -> str:
    """Say what a formula is, and what allsat2 will do with it."""
    if dot:
        return _drawing(question)
    facts = [*_formula_facts(question), *_backend_facts(question)]
    width = max(len(label) for label, _ in facts) + 1
    return "".join(f"{label + ':':{width}} {printable(text)}\n" for label, text in facts)


def _drawing(question: Question) -> str:
    problem = question.problem("rows")
    if not problem.is_2cnf:
        raise InputError("only a 2-CNF has a base poset to draw")
    if (horn := renaming.rename_to_horn(problem.formula, problem.check)) is None:
        raise InputError("the formula has no models, and so no base poset to draw")
    return as_dot(Base(horn, problem.check), horn.switched, question.formula.names)


def _formula_facts(question: Question) -> Iterator[tuple[str, str]]:
    formula, names = question.formula, question.formula.names
    projection = "" if question.projection is None else f", projected on {len(question.projection)}"
    yield "variables", f"{formula.num_vars}{projection}"
    kinds = Counter(map(_kind, formula))
    by_kind = [f"{n} {kind}" for kind, n in sorted(kinds.items())]
    yield "clauses", ", ".join([str(len(formula)), *by_kind])

    posed = question.problem("rows")
    problem = Problem(simplify(posed.formula, posed.check), check=posed.check)
    clauses = list(problem.formula)
    units = [clause[0] for clause in clauses if len(clause) == 1]
    yield "forced by units", _counted(_words(units, names))
    if not problem.is_2cnf:
        long = sum(len(clause) > 2 for clause in clauses)
        yield "2-CNF", f"no; {long} of the clauses left have more than two literals"
        return
    yield "2-CNF", "yes"
    if (horn := renaming.rename_to_horn(problem.formula, problem.check)) is None:
        yield "satisfiable", "no"
        return
    base = Base(horn, problem.check)
    cycles = [members for members in base.components().values() if len(members) > 1]
    doomed = sorted(v for v, element in base.element_of.items() if element in base.doomed_filter)
    pairs = [clause for clause in clauses if len(clause) == 2]
    yield "satisfiable", "yes"
    yield "switched", _counted(_words(sorted(horn.switched), names))
    yield "strong components", _counted(["{" + _shortened(_words(c, names)) + "}" for c in cycles])
    yield "doomed filter", _counted(_words(doomed, names))
    yield "base poset", f"{len(base.shelling())} elements, {len(base.arcs())} given relations"
    yield "base graph", f"{len(base.edges())} edges"
    yield "all-negative renaming", "yes" if renaming.is_renamable_to_negative(pairs) else "no"
    yield "all-mixed renaming", "yes" if renaming.is_renamable_to_mixed(pairs) else "no"


def _backend_facts(question: Question) -> Iterator[tuple[str, str]]:
    for command, task in _TASKS.items():
        problem = question.problem(task)
        try:
            backend, _ = choose_backend(problem, question.backend)
        except BackendError as error:
            yield command, str(error)
            continue
        kind = "a 2-CNF" if problem.is_2cnf else "a general CNF"
        why = f"it suits {kind} best" if question.backend == "auto" else "it was asked for"
        yield command, f"{backend.name} ({backend.description}), as {why}"


def _kind(clause: list[int]) -> str:
    literals = set(clause)
    if any(-literal in literals for literal in literals):
        return "always true"
    if len(literals) == 2:
        return ["negative", "mixed", "positive"][sum(literal > 0 for literal in literals)]
    return {0: "empty", 1: "unit"}.get(len(literals), "longer")


def _words(literals: Iterable[int], names: Names) -> list[str]:
    return [("-" if x < 0 else "") + str(names.get(abs(x), abs(x))) for x in literals]


def _shortened(items: list[str]) -> str:
    return " ".join(items[:_MOST_LISTED]) + (" ..." if len(items) > _MOST_LISTED else "")


def _counted(items: list[str]) -> str:
    return f"{len(items)}: {_shortened(items)}" if items else "none"
