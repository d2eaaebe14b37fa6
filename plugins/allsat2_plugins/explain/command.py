"""`allsat2 explain`: what a formula is, in the paper's terms, and what allsat2 will do with it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import click

from allsat2 import BackendError, InputError
from allsat2._engine.question import Question
from allsat2._support.errors import printable
from allsat2._types.names import Names
from allsat2._types.simplify import simplify
from allsat2.cli._options import Asked, output_option, question_options, timeout_option
from allsat2.cli._supervisor import session
from allsat2.plugin import Problem, choose_backend
from allsat2.plugin._backend import Task
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.renaming import (
    is_renamable_to_mixed,
    is_renamable_to_negative,
    rename_to_horn,
)
from allsat2_plugins.explain.drawing import as_dot

_MOST_LISTED = 12


@click.command()
@click.option("--dot", is_flag=True, help="Draw the base poset and graph, for Graphviz.")
@output_option
@timeout_option
@question_options
def explain(dot: bool, output: str | None, timeout: float | None, **arguments: Any) -> None:
    """Say what a formula is, and what allsat2 will do with it."""
    asked = Asked(**arguments)
    with session(output, timeout, cut_short="there is no explanation") as run:
        run.open_output(asked.file)
        question = run.stops.allowing(asked.question, run)
        run.write(run.stops.allowing(_drawing if dot else _explanation, question))


def _drawing(question: Question) -> str:
    problem = question.problem("rows")
    if not problem.is_2cnf:
        raise InputError("only a 2-CNF has a base poset to draw")
    if (horn := rename_to_horn(problem.formula, problem.check)) is None:
        raise InputError("the formula has no models, and so no base poset to draw")
    return as_dot(Base(horn, problem.check), horn.switched, question.formula.names)


def _explanation(question: Question) -> str:
    facts = [*_formula_facts(question), *_backend_facts(question)]
    width = max(len(label) for label, _ in facts) + 1
    return "".join(f"{label + ':':{width}} {printable(text)}\n" for label, text in facts)


def _formula_facts(question: Question) -> Iterator[tuple[str, str]]:
    formula, names = question.formula, question.formula.names
    projection = "" if question.projection is None else f", projected on {len(question.projection)}"
    yield "variables", f"{formula.num_vars}{projection}"
    kinds = Counter(map(_kind, formula))
    yield (
        "clauses",
        f"{len(formula)}" + "".join(f", {n} {kind}" for kind, n in sorted(kinds.items())),
    )

    posed = question.problem("rows")
    problem = Problem(simplify(posed.formula, posed.check), check=posed.check)
    clauses = list(problem.formula)
    yield "forced by units", _listed([clause[0] for clause in clauses if len(clause) == 1], names)
    if not problem.is_2cnf:
        long = sum(len(clause) > 2 for clause in clauses)
        yield "2-CNF", f"no; {long} of the clauses left have more than two literals"
        return
    yield "2-CNF", "yes"
    if (horn := rename_to_horn(problem.formula, problem.check)) is None:
        yield "satisfiable", "no"
        return
    base = Base(horn, problem.check)
    cycles = [members for members in base.components().values() if len(members) > 1]
    doomed = sorted(v for v, element in base.element_of.items() if element in base.doomed_filter)
    pairs = [clause for clause in clauses if len(clause) == 2]
    yield "satisfiable", "yes"
    yield "switched", _listed(sorted(horn.switched), names)
    yield (
        "strong components",
        _counted([f"{{{_listed(c, names).partition(': ')[2]}}}" for c in cycles]),
    )
    yield "doomed filter", _listed(doomed, names)
    yield "base poset", f"{len(base.shelling())} elements, {len(base.arcs())} given relations"
    yield "base graph", f"{len(base.edges())} edges"
    yield "all-negative renaming", "yes" if is_renamable_to_negative(pairs) else "no"
    yield "all-mixed renaming", "yes" if is_renamable_to_mixed(pairs) else "no"


def _backend_facts(question: Question) -> Iterator[tuple[str, str]]:
    tasks: dict[str, Task] = {"solve": "rows", "count": "count", "sample": "sample"}
    for command, task in tasks.items():
        problem = question.problem(task)
        try:
            backend, _ = choose_backend(problem, question.settings.backend)
        except BackendError as error:
            yield command, str(error)
            continue
        kind = "a 2-CNF" if problem.is_2cnf else "a general CNF"
        named = question.settings.backend != "auto"
        why = "it was asked for" if named else f"it suits {kind} best"
        yield command, f"{backend.name} ({backend.description}), as {why}"


def _kind(clause: list[int]) -> str:
    literals = set(clause)
    if any(-literal in literals for literal in literals):
        return "always true"
    if len(literals) == 2:
        return ["negative", "mixed", "positive"][sum(literal > 0 for literal in literals)]
    return {0: "empty", 1: "unit"}.get(len(literals), "longer")


def _listed(literals: Iterable[int], names: Names) -> str:
    return _counted([f"{'-' * (x < 0)}{names.get(abs(x), abs(x))}" for x in literals])


def _counted(items: list[str]) -> str:
    shown = " ".join(items[:_MOST_LISTED]) + " ..." * (len(items) > _MOST_LISTED)
    return f"{len(items)}: {shown}" if items else "none"
