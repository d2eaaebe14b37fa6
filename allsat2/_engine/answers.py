"""Counts, spaces and samples, by whichever backend can: directly, by a diagram, or by rows."""

import collections
import functools
import heapq
import operator
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from allsat2._engine.compiled import Compiled
from allsat2._engine.guard import as_blocks, blaming, require_possible
from allsat2._engine.question import (
    Question,
    Settings,
    header_for,
    known_answer,
    settings_of,
    warn_of_foreign_options,
)
from allsat2._engine.services import extremes, sizes
from allsat2._support.digits import approximate
from allsat2._support.errors import BackendError, TimeLimitError, warn, warn_of_no_effect
from allsat2._support.memory import require_room
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram, RowDiagram
from allsat2._types.formula import Formula, literals_of, origins_of_formula
from allsat2._types.selection import Selection
from allsat2._types.simplify import simplify
from allsat2.plugin._backend import Backend, Draw, Drawer, Problem
from allsat2.plugin._dispatch import candidates

_Answer = TypeVar("_Answer")
_CUBES_PER_WORKER = 8


def needs_diagram(question: Question) -> bool:
    """Whether its models must be picked out of a diagram, unless there is a `size_search`."""
    return question.size is not None or (question.only is not None and question.backend != "auto")


def size_search(question: Question, problem: Problem) -> Backend | None:
    """Our own backend for the question's sizes, if that suits the problem."""
    if not question.size or question.only or question.backend != "auto" or known_answer(question):
        return None
    candidates(problem, question.backend)  # This checks the options.
    return sizes(problem, question.size)


def engines_for(question: Question, problem: Problem) -> Iterator[tuple[Backend, Any]]:
    """The best first. Under "auto" there is one for the minimal and one for the maximal models."""
    found = candidates(problem, question.backend)  # This checks the options too.
    if question.only is None or question.backend != "auto":
        return found
    backend = extremes(question.only)
    return iter([(backend, backend.engine())])


def answer_count(question: Question) -> tuple[int, str]:
    """The count, and the name of the backend that gave it."""
    problem, settings = question.problem("count"), settings_of(question)

    def count(backend: Backend, engine: Any) -> tuple[int, str]:
        match backend.way_to("count"):
            case "count":
                with blaming(backend.name):
                    number = engine.count(problem)
            case "compile":
                warn_of_idle_jobs(settings, f"{backend.name} counts by a diagram")
                number = _diagram(backend, engine, problem).count()
            case _:
                warn_of_idle_jobs(settings, f"{backend.name} counts by its rows")
                number = sum(block.count() for block in _rows(backend, engine, problem))
        require_possible(backend.name, number, problem)
        return number, problem.answered_by or backend.name

    if question.only is not None:
        warn_of_idle_jobs(settings, "minimal and maximal models are counted")
    elif settings.executor is not None:
        return _count_on_executor(problem, settings)
    return _first_that_works(question, problem, count)


def answer_picked_count(question: Question) -> tuple[int, str]:
    """The same for a question that `needs_diagram`."""
    problem = question.problem("count")
    warn_of_idle_jobs(settings_of(question), "selected models are counted")
    if own := size_search(question, problem):
        return _first_that_works(
            question, problem, lambda backend, engine: (engine.count(problem), backend.name), own
        )
    compiled = compile_problem(question, replace(problem, task="compile"))
    return compiled.count(question.check), compiled.header.backend


def answer_compiled(question: Question) -> Compiled:
    problem = question.problem("compile")
    return compile_problem(question, problem, size_search(question, problem))


def compile_problem(question: Question, problem: Problem, own: Backend | None = None) -> Compiled:
    if (known := known_answer(question)) is not None:
        return known
    formula = question.formula
    # A named backend gives all the models, and the extreme ones are picked out of those.
    found, picked = (question.only, None) if question.backend == "auto" else (None, question.only)

    def compiled(backend: Backend, engine: Any) -> Compiled:
        diagram = _diagram(backend, engine, problem)
        header = replace(header_for(question, backend), only=found, size=None)
        whole = Compiled(diagram, header, formula.names, formula, True, origins_of_formula(formula))
        return whole.selected(Selection(picked, question.size), question.check)

    return _first_that_works(question, problem, compiled, own)


def answer_sample(question: Question, draw: Draw, drawer: Drawer) -> Iterable[Block]:
    problem = question.problem("sample")

    def sample(backend: Backend, engine: Any) -> Iterable[Block]:
        match backend.way_to("sample"):
            case "sample":
                if not draw.distinct:  # Else there may be too few models, which says more.
                    require_room(draw.n * (1 + len(problem.variables)), "so large a sample")
                with blaming(backend.name):
                    blocks = list(as_blocks(backend.name, engine.sample(problem, draw), problem))
                if not sum(map(len, blocks)) == sum(block.count() for block in blocks) == draw.n:
                    raise BackendError(
                        f"the backend {backend.name} did not give {draw.n} complete models"
                    )
                return blocks
            case "compile":
                return drawer.draw_from_diagram(_diagram(backend, engine, problem), draw)
            case _:
                warn_of_idle_jobs(settings_of(question), "a sample of rows is drawn as they come")
                rows = _rows(backend, engine, problem)
                return drawer.draw_from_rows(rows, problem.formula.projection, draw)

    return _first_that_works(question, problem, sample)


def warn_of_idle_jobs(settings: Settings, why: str) -> None:
    if settings.executor is not None:
        warn("only a formula's plain count can be spread over workers, so this one runs here")
    elif settings.jobs > 1:
        warn_of_no_effect("--jobs (jobs=)", f"{why}, on one core")


def _count_on_executor(problem: Problem, settings: Settings) -> tuple[int, str]:
    """The sum over cubes, each counted by a worker with a cache of its own."""
    from allsat2.plugin._pool import Pool

    count_cube = functools.partial(_count_cube, Settings(settings.backend, settings.options))
    total, backends = 0, set()
    with Pool(settings.jobs, settings.executor, in_threads=True) as pool:
        cubes = _split_into_cubes(problem, pool.size * _CUBES_PER_WORKER)
        answers = pool.map(count_cube, cubes, problem.check, ahead=len(cubes))
        for done in range(len(cubes)):
            problem.report(f"{done} of {len(cubes)} parts")
            count, backend = next(answers)
            total += count
            backends.add(backend)
    return total, "+".join(sorted(backends))


def _split_into_cubes(problem: Problem, wanted: int) -> list[Formula]:
    """Keep splitting the cube with the most clauses left, on its busiest variable."""
    shown = set(problem.variables)
    heap = [(0, 0, problem.formula)]  # by the clauses left, and then by age
    final = []
    for step in range(1, wanted):
        if not heap:
            break
        _, _, formula = heapq.heappop(heap)
        busy = collections.Counter(abs(x) for clause in formula if len(clause) > 1 for x in clause)
        pivot = max(shown.intersection(busy), key=lambda v: (busy[v], -v), default=None)
        if pivot is None:
            final.append(formula)
            continue
        for age, literal in enumerate((-pivot, pivot), 2 * step):
            with_unit = problem.subproblem(literals_of(formula) + array("i", [literal, 0]))
            cube = simplify(with_unit.formula, problem.check)
            heapq.heappush(heap, (-sum(len(clause) > 1 for clause in cube), age, cube))
    return final + [formula for _, _, formula in sorted(heap)]


def _count_cube(settings: Settings, cube: Formula) -> tuple[int, str]:
    return answer_count(Question(cube, None, (), settings))


def with_progress(blocks: Iterable[Block], report: Callable[[str], None]) -> Iterator[Block]:
    rows = 0
    for block in blocks:
        rows += len(block)
        report(f"{approximate(rows)} rows")
        yield block


def _first_that_works(
    question: Question,
    problem: Problem,
    answer: Callable[[Backend, Any], _Answer],
    own: Backend | None = None,
) -> _Answer:
    """`own` takes the place of the usual backends."""
    failure: BackendError | None = None
    for backend, engine in [(own, own.engine())] if own else engines_for(question, problem):
        if failure is not None:
            effect = "" if problem.task == "count" else ", for which a seed gives other samples"
            warn(f"{failure}; trying {backend.name}{effect}")
        if question.backend == "auto" and backend.way_to(problem.task) == "rows":
            lister = f"{backend.name} lists all rows"
            warn(f"no counter or compiler can serve, so {lister}, which may take very long")
        warn_of_foreign_options(question, backend)
        problem.answered_by = None
        try:
            return answer(backend, engine)
        except TimeLimitError as error:
            error.advice = _advice(problem)
            raise
        except BackendError as error:
            failure = error
    assert failure is not None
    raise failure


def _advice(problem: Problem) -> str:
    """What else to try after a time-out."""
    ways = ["more time"]
    if problem.task != "count":
        ways.append("a count alone, without sizes or weights, which is easier")
    elif problem.jobs == 1:
        ways.append("more jobs")
    ways += ["assumptions or a projection that leave less to count", "solve, for the first rows"]
    return f"try {'; '.join(ways[:-1])}; or {ways[-1]}"


def _diagram(backend: Backend, engine: Any, problem: Problem) -> Diagram:
    diagram: Diagram
    with blaming(backend.name):
        if "compile" not in backend.capabilities:
            rows = _rows(backend, engine, problem)
            diagram = RowDiagram(rows, problem.formula.projection, len(problem.variables))
        elif not isinstance(diagram := engine.compile(problem), Diagram):
            raise TypeError(f"compile gave a {type(diagram).__name__}, not a Diagram")
        require_possible(backend.name, operator.index(diagram.count()), problem)
    return diagram


def _rows(backend: Backend, engine: Any, problem: Problem) -> Iterator[Block]:
    with blaming(backend.name):
        rows = engine.rows(problem)
    yield from with_progress(as_blocks(backend.name, rows, problem), problem.report)
