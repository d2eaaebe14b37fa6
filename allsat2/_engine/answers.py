"""Puts a question to the backends. What they give as a diagram comes back `Compiled`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from allsat2._engine.compiled import Compiled
from allsat2._engine.question import Question, header_for, settings_of, warn_of_idle_choices
from allsat2._support.digits import approximate
from allsat2._support.errors import BackendError, TimeLimitError, warn
from allsat2._support.memory import require_room
from allsat2._types.answer import Answer
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram, RowDiagram
from allsat2._types.formula import origins_of_formula
from allsat2._types.selection import Selection
from allsat2.plugin._backend import Draw, Problem
from allsat2.plugin._dispatch import Bid, bids, check_options
from allsat2.plugin._guard import as_blocks, blaming, require_possible
from allsat2.plugin._race import credited, winner_of
from allsat2.plugin._walks import Drawer


def bids_for(question: Question, problem: Problem) -> list[Bid]:
    check_options(problem.options, question.backend)
    found = bids(problem, question.backend)
    warn_of_idle_choices(question, found[0])
    return found


def answer_count(question: Question, problem: Problem) -> Answer | Compiled:
    entrants = bids_for(question, problem)
    if (first := entrants[0]).way != "count" or question.executor is not None:
        means = "its rows" if first.way == "rows" else "a diagram"
        settings_of(question).warn_of_idle_jobs(f"{first.backend.name} counts by {means}")

    def count_rows(bid: Bid, blocks: Iterable[Block]) -> int:
        number = sum(block.count() for block in blocks)
        require_possible(bid.backend.name, number, problem)
        return number

    bid, found = _race(question, entrants, count_rows)
    if isinstance(found, Compiled):
        return found
    return credited(bid, found.count() if isinstance(found, Diagram) else found)


def answer_compiled(question: Question, entrants: list[Bid]) -> Compiled:
    compiled: Compiled = _race(question, entrants)[1]
    return compiled


def answer_sample(
    question: Question, problem: Problem, draw: Draw, drawer: Drawer
) -> Iterable[Block] | Compiled:
    def sample_rows(bid: Bid, blocks: Iterable[Block]) -> Iterable[Block]:
        settings_of(question).warn_of_idle_jobs("a sample of rows is drawn as they come")
        return drawer.draw_from_rows(blocks, problem.formula.projection, draw)

    def sample(bid: Bid, engine: Any) -> Iterable[Block]:
        if "streaming" in bid.backend.capabilities:
            with blaming(bid.backend.name):
                return as_blocks(bid.backend.name, engine.sample(problem, draw), problem)
        if not draw.distinct:  # Else there may be too few models, which says more.
            require_room(draw.n * (1 + len(problem.variables)), "so large a sample")
        return _models(bid, lambda: engine.sample(problem, draw), draw.n, draw.n)

    found: Any = _race(question, bids_for(question, problem), sample_rows, sample)[1]
    return drawer.draw_from_diagram(found, draw) if isinstance(found, Diagram) else found


def answer_best(question: Question, problem: Problem, n: int) -> Iterable[Block] | Compiled:
    def best(bid: Bid, engine: Any) -> list[Block]:
        return _models(bid, lambda: engine.best(bid.problem, n), 0, n)

    found: Iterable[Block] = _race(question, bids_for(question, problem), directly=best)[1]
    return found


def with_progress(blocks: Iterable[Block], report: Callable[[str], None]) -> Iterator[Block]:
    rows = 0
    for block in blocks:
        rows += len(block)
        report(f"{approximate(rows)} rows")
        yield block


def _race(
    question: Question,
    entrants: list[Bid],
    from_rows: Callable[[Bid, Iterable[Block]], Any] | None = None,
    directly: Callable[[Bid, Any], Any] | None = None,
) -> tuple[Bid, Any]:
    """The winner, and what it gives. A diagram that is to be walked or kept is `Compiled`."""

    def work(bid: Bid, engine: Any) -> Any:
        if bid.way != "rows":
            assert directly is not None
            return directly(bid, engine)
        name, problem = bid.backend.name, bid.problem
        if question.backend == "auto":
            lister = f"{name} lists all rows"
            warn(f"no counter or compiler can serve, so {lister}, which may take very long")
        with blaming(name):
            blocks = with_progress(as_blocks(name, engine.rows(problem), problem), problem.report)
        if from_rows is not None and not bid.walker:
            return from_rows(bid, blocks)
        diagram = RowDiagram(blocks, problem.formula.projection, len(problem.variables))
        require_possible(name, diagram.count(), problem)
        return diagram

    try:
        bid, found = winner_of(entrants, work)
        is_kept = bid.problem.task == "compile" or bid.walker
        return bid, _compiled(question, bid, found) if is_kept else found
    except TimeLimitError as error:
        error.advice = _advice(entrants[0].problem)
        raise


def _compiled(question: Question, bid: Bid, diagram: Diagram) -> Compiled:
    """The backend may have left the extremes to be picked, and may give other sizes too."""
    formula, only = question.formula, bid.problem.only
    header = replace(header_for(question, bid.backend), only=only, size=None)
    whole = Compiled(diagram, header, formula.names, formula, origins=origins_of_formula(formula))
    whole.guarantee, whole.walker_name = credited(bid, diagram).guarantee, question.backend
    return whole.selected(Selection(None if only else question.only, question.size), question.check)


def _models(bid: Bid, give: Callable[[], Any], least: int, most: int) -> list[Block]:
    name = bid.backend.name
    with blaming(name):
        blocks = list(as_blocks(name, give(), bid.problem))
    if not least <= sum(map(len, blocks)) == sum(block.count() for block in blocks) <= most:
        amount = most if least == most else f"up to {most}"
        raise BackendError(f"the backend {name} did not give {amount} complete models")
    return blocks


def _advice(problem: Problem) -> str:
    """What else to try after a time-out."""
    ways = ["more time"]
    if problem.task != "count":
        ways.append("a count alone, without sizes or weights, which is easier")
    elif problem.jobs == 1:
        ways.append("more jobs")
    ways.append("assumptions or a projection that leave less to count")
    return f"try {'; '.join(ways)}; or solve, for the first rows"
