"""`allsat2 explain`: what a formula is, in the paper's terms, and what allsat2 will do with it."""

import copy
from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import click

from allsat2 import BackendError, InputError, backends
from allsat2.cli.toolkit import Question, answers_question, ask, printable
from allsat2.plugin import Bid, Problem, bids, simplify
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.structure import structure_of
from allsat2_plugins._options import warn_of_no_effect
from allsat2_plugins.aii_paper.base import Base
from allsat2_plugins.aii_paper.renaming import rename_to_horn
from allsat2_plugins.explain.drawing import as_dot

_Item = TypeVar("_Item")
_MOST_LISTED = 12
_MOST_BIDS = 3
_MOST_DRAWN = 2000
_TASKS: dict[str, Any] = {"solve": "rows", "count": "count", "sample": "sample"}
_TASKS |= {"marginals": "compile", "best": "best"}


@click.command()
@click.option("--dot", is_flag=True, help="Draw the base poset and graph, for Graphviz.")
@answers_question("there is no explanation", whole=True)
def explain(question: Question, dot: bool) -> str:
    """Say what a formula is, and what allsat2 will do with it.

    \b
    Examples:
      allsat2 explain formula.cnf --size 3
      allsat2 explain -e '(a -> b) & !(b & c)' --dot -o poset.dot
    """
    given = click.get_current_context().params
    if given["options"]:
        warn_of_no_effect("--option", "no backend is run")
    if dot:
        if question.backend != "auto":
            warn_of_no_effect("--backend", "the drawing is the same for all")
        if given["project"] or given["no_project"]:
            warn_of_no_effect("--project or --no-project", "the drawing has all variables")
        if question.only or question.size or given["weights"] or given["weighted"]:
            warn_of_no_effect("a selection or a weight", "the drawing is of all models")
        return _drawing(question)
    posed = question.problem("count", whole=True)
    describe = _formula_facts if posed.formula.edges is None else _graph_facts
    facts = [*describe(question, posed), *_backend_facts(question, posed)]
    width = max(len(label) for label, _ in facts) + 1
    return "".join(f"{label + ':':{width}} {printable(text)}\n" for label, text in facts)


def _drawing(question: Question) -> str:
    problem = question.problem("rows")
    if not problem.is_2cnf:
        raise InputError("only a 2-CNF has a base poset to draw")
    if (outline := _outline_of(problem)) is None:
        raise InputError("the formula has no models, and so no base poset to draw")
    if outline.elements > _MOST_DRAWN:
        size = f"the base poset has {outline.elements} elements"
        raise InputError(f"{size}; {_MOST_DRAWN} can be drawn")
    horn = rename_to_horn(problem.formula, problem.check)
    assert horn is not None
    own = ask(question.formula, project=False).columns
    labels = {v: str(question.formula.names.get(v, v)) for v in own}
    return as_dot(Base(horn, problem.check), horn.switched, labels)


def _outline_of(problem: Problem) -> _kernel.Outline | None:
    return _kernel.outline(problem.formula.num_vars, problem.formula.flat, problem.check)


def _formula_facts(question: Question, posed: Problem) -> Iterator[tuple[str, str]]:
    formula, names = question.formula, question.formula.names
    own = ask(formula, project=False).projection  # None, unless an encoding has added helpers
    size = formula.num_vars if own is None else len(own)
    last = formula.num_vars if own is None else max(own, default=0)
    projection = "" if question.projection == own else f", projected on {len(question.columns)}"
    helpers = "" if own is None else f", and {formula.num_vars - last} more to encode it"
    yield "variables", f"{size}{projection}{helpers}"
    kinds = Counter(map(_kind, formula))
    by_kind = [f"{n} {kind}" for kind, n in sorted(kinds.items())]
    yield "clauses", ", ".join([str(len(formula)), *by_kind])

    def word(literal: int) -> str:
        return ("-" if literal < 0 else "") + str(names.get(abs(literal), abs(literal)))

    def without_helpers(literals: Sequence[int]) -> Sequence[int]:
        return literals if own is None else [x for x in literals if abs(x) <= last]

    problem = Problem(simplify(posed.formula, posed.check), check=posed.check)
    units = array("i", (clause[0] for clause in problem.formula if len(clause) == 1))
    yield "forced by units", _counted(without_helpers(units), word)
    if not problem.is_2cnf:
        long = sum(len(clause) > 2 for clause in problem.formula)
        yield "2-CNF", f"no; more than two literals are left in {long} of the clauses"
        yield from _structure_facts(posed)
        return
    yield "2-CNF", "yes"
    outline = _outline_of(problem)
    yield "satisfiable", "yes" if outline else "no"
    if outline is None:
        return
    yield "switched", _counted(without_helpers(outline.switched), word)
    cycles = [cycle for cycle in map(without_helpers, outline.cycles) if len(cycle) > 1]
    yield "strong components", _counted(cycles, lambda c: f"{{{_shortened(c, word)}}}")
    yield "doomed filter", _counted(without_helpers(outline.doomed), word)
    yield (
        "base poset",
        f"{_amount(outline.elements, 'element')}, {_amount(outline.relations, 'given relation')}",
    )
    yield "base graph", _amount(outline.edges, "edge")
    yield "all-negative renaming", "yes" if outline.is_renamable_to_negative else "no"
    yield "all-mixed renaming", "yes" if outline.is_renamable_to_mixed else "no"


def _graph_facts(question: Question, posed: Problem) -> Iterator[tuple[str, str]]:
    yield "variables", str(posed.formula.num_vars)
    yield "kept whole", f"a sparse graph, with {len(posed.formula.edges or ()) // 2} edges"
    yield "2-CNF", "yes"


def _structure_facts(posed: Problem) -> Iterator[tuple[str, str]]:
    if gates := structure_of(posed.formula, posed.check).gates:
        yield "gates", str(gates)
    if (whole := posed.formula.constraints) is not None:
        kept = {"XOR": len(whole.parities), "bound": len(whole.bounds)}
        yield "kept whole", ", ".join(_amount(n, kind) for kind, n in kept.items() if n)


def _backend_facts(question: Question, posed: Problem) -> Iterator[tuple[str, str]]:
    for command, task in _TASKS.items():
        problem = copy.copy(posed)
        problem.task = task
        problem.weights = posed.weights if task in ("count", "sample") else None
        problem.costs = dict.fromkeys(problem.variables, 1) if task == "best" else None
        try:
            # For a sample, one that draws leaves it to any other to find the models.
            draws = task == "sample" and question.backend in _drawers()
            first, *others = bids(problem, "auto" if draws else question.backend)
            first.backend.engine()
        except BackendError as error:
            yield command, str(error)
            continue
        who = f"{first.backend.name} ({first.backend.description})"
        if first.walker:
            who += f", and then {first.walker.name}"
        why = _why(first, others, problem, question.backend)
        if task == "rows" and others and "trial" in first.backend.capabilities:
            why += "; a short trial decides"
        yield command, f"{who}, as {why}"


def _drawers() -> list[str]:
    return [name for name, backend in backends().items() if "draw" in backend.capabilities]


def _why(first: Bid, others: list[Bid], problem: Problem, named: str) -> str:
    def score(bid: Bid) -> str:
        if bid.problem is problem or bid.walker is None:
            return f"{bid.backend.name} {bid.score}"
        return f"{bid.walker.name} {bid.walker.suitability(problem)} on {bid.backend.name}"

    if first.backend.name in named.split("+"):
        return "it was asked for"
    scores = map(score, [first, *others][:_MOST_BIDS])
    kind = "a 2-CNF" if problem.is_2cnf else "a general CNF"
    return f"it suits {kind} best; the bids are {', '.join(scores)}"


def _amount(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _kind(clause: list[int]) -> str:
    literals = set(clause)
    if any(-literal in literals for literal in literals):
        return "always true"
    if len(literals) == 2:
        return ["negative", "mixed", "positive"][sum(literal > 0 for literal in literals)]
    return {0: "empty", 1: "unit"}.get(len(literals), "longer")


def _shortened(items: Sequence[_Item], word: Callable[[_Item], str]) -> str:
    return " ".join(map(word, items[:_MOST_LISTED])) + (" ..." if len(items) > _MOST_LISTED else "")


def _counted(items: Sequence[_Item], word: Callable[[_Item], str]) -> str:
    return f"{len(items)}: {_shortened(items, word)}" if items else "none"
