"""Answers a question with whichever backend can: directly, through a diagram, or through rows."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from allsat2._engine.guard import blaming, limited, run_sampler
from allsat2._engine.listing import list_rows
from allsat2._engine.question import Question
from allsat2._engine.space import Space
from allsat2._support.arguments import as_count
from allsat2._support.digits import approximate
from allsat2._support.errors import BackendError, InputError, warn
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram, RowDiagram
from allsat2._types.stream import BlockSource, RowStream
from allsat2.plugin._backend import Backend, Draw, Problem
from allsat2.plugin._dispatch import (
    backend_named,
    candidates,
    choose_backend,
    drawing_engine,
    way_of,
)

_Answer = TypeVar("_Answer")


class RowRun:
    """A question about rows, with its backend chosen."""

    def __init__(self, question: Question, wildcards: bool = False, shard: Any = None) -> None:
        self._settings = question.settings
        self.problem = question.problem("rows", bool(wildcards))
        backend, self._engine = choose_backend(self.problem, self._settings.backend)
        self.header = question.header(backend, self.problem.wildcards, _as_shard(shard))

    def blocks(self, start: str | None = None) -> BlockSource:
        header, executor = self.header, self._settings.executor
        return list_rows(header.backend, self._engine, self.problem, executor, header.shard, start)

    def stream(self, blocks: BlockSource, limit: int | None) -> RowStream:
        if limit is not None:
            blocks = limited(blocks, as_count(limit, "limit"))
        return RowStream(self.header, blocks, self._settings.deadline)


def _as_shard(shard: Any) -> tuple[int, int] | None:
    if shard is None:
        return None
    numbers = [as_count(x, "shard") for x in shard] if isinstance(shard, tuple | list) else []
    if len(numbers) != 2 or not 1 <= numbers[0] <= numbers[1]:
        raise InputError("shard must be a pair (i, n), with i from 1 to n")
    return numbers[0], numbers[1]


def answer_rows(
    question: Question, wildcards: bool = False, limit: int | None = None, shard: Any = None
) -> RowStream:
    run = RowRun(question, wildcards, shard)
    return run.stream(run.blocks(), limit)


def answer_count(question: Question) -> tuple[int, str]:
    """The count, and the name of the backend that gave it."""

    def count(backend: Backend, engine: Any, problem: Problem) -> tuple[int, str]:
        match way_of(backend, problem):
            case "count":
                with blaming(backend.name):
                    number = engine.count(problem)
            case "compile":
                number = _diagram(backend, engine, problem).count()
            case _:
                number = sum(block.count() for block in _rows(backend, engine, problem))
        if type(number) is not int or number < 0 or number >> len(problem.variables) > 1:
            raise BackendError(f"the backend {backend.name} gave an impossible count")
        return number, backend.name

    if question.settings.executor is not None:
        from allsat2._engine.cubes import count_on_executor

        return count_on_executor(question.problem("count"), question.settings)
    return _first_that_works(question.problem("count"), question.settings.backend, count)


def answer_space(question: Question) -> Space:
    def space(backend: Backend, engine: Any, problem: Problem) -> Space:
        diagram = _diagram(backend, engine, problem)
        return Space(diagram, question.header(backend), question.formula.names)

    return _first_that_works(question.problem("compile"), question.settings.backend, space)


def answer_sample(question: Question, draw: Draw) -> Iterable[Block]:
    def sample(backend: Backend, engine: Any, problem: Problem) -> Iterable[Block]:
        match way_of(backend, problem):
            case "sample":
                return run_sampler(backend.name, engine, problem, draw)
            case "compile":
                return drawer.draw_from_diagram(_diagram(backend, engine, problem), draw)
            case _:
                rows = _rows(backend, engine, problem)
                return drawer.draw_from_rows(rows, problem.formula.projection, draw)

    drawer = drawing_engine(question.settings.backend)
    name = question.settings.backend
    if name != "auto" and "draw" in backend_named(name).capabilities:
        name = "auto"
    return _first_that_works(question.problem("sample"), name, sample)


def _first_that_works(
    problem: Problem, name: str, answer: Callable[[Backend, Any, Problem], _Answer]
) -> _Answer:
    failure: BackendError | None = None
    for backend, engine in candidates(problem, name):
        if failure is not None:
            warn(f"{failure}; trying {backend.name}")
        if name == "auto" and way_of(backend, problem) == "rows":
            warn(
                f"no counter or compiler can serve, so {backend.name} lists all rows, "
                "which may take very long"
            )
        try:
            return answer(backend, engine, problem)
        except BackendError as error:
            failure = error
    assert failure is not None
    raise failure


def _diagram(backend: Backend, engine: Any, problem: Problem) -> Diagram:
    if "compile" not in backend.capabilities:
        rows = _rows(backend, engine, problem)
        return RowDiagram(rows, problem.formula.projection, len(problem.variables))
    with blaming(backend.name):
        diagram = engine.compile(problem)
        if not isinstance(diagram, Diagram):
            raise TypeError(f"compile gave a {type(diagram).__name__}, not a Diagram")
    return diagram


def _rows(backend: Backend, engine: Any, problem: Problem) -> Iterator[Block]:
    rows = 0
    for block in list_rows(backend.name, engine, problem):
        rows += len(block)
        problem.report(f"{approximate(rows)} rows")
        yield block
