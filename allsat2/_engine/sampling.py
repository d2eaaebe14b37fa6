"""Samples of a formula, of a compiled space, and of rows that were listed before."""

import contextlib
from collections.abc import Generator, Iterable

from allsat2._engine.answers import answer_sample, with_progress
from allsat2._engine.question import Projection, Question, Settings
from allsat2._engine.space import Space, draw_from, pattern_of_assumptions
from allsat2._support.errors import InputError
from allsat2._types.block import Block
from allsat2._types.diagram import restrict_block
from allsat2._types.formula import Formula
from allsat2._types.names import Assumptions
from allsat2._types.stream import RowStream, reason_of, require_untouched
from allsat2.plugin._backend import Draw
from allsat2.plugin._dispatch import drawing_engine


def sample_blocks(
    population: Formula | Space | RowStream,
    project: Projection,
    assumptions: Assumptions,
    settings: Settings,
    n: int,
    seed: int | None,
    distinct: bool,
    accept_incomplete: bool,
) -> Iterable[Block]:
    """`n` models in blocks. Whatever can go wrong, but for a time-out, does so in this call."""

    def draw(width: int) -> Draw:
        return Draw.of(n, seed, distinct, width, settings.deadline.check, settings.jobs)

    if isinstance(population, Formula):
        question = Question(population, project, assumptions, settings)
        return answer_sample(question, draw(len(question.columns)))
    if project is not None:
        raise InputError("rows and spaces cannot be projected afterwards; project the formula")
    if isinstance(population, Space):
        space = population.given(assumptions)
        return draw_from(space, draw(len(space.variables)))

    header = population.header
    rows = _all_rows(population, assumptions, settings, accept_incomplete)
    with contextlib.closing(rows):
        drawer = drawing_engine(settings.backend)
        return drawer.draw_from_rows(rows, header.variables, draw(len(header.columns)))


def _all_rows(
    stream: RowStream, assumptions: Assumptions, settings: Settings, accept_incomplete: bool
) -> Generator[Block]:
    require_untouched(stream)
    header = stream.header
    with stream:
        if header.shard and header.shard[1] > 1 and not accept_incomplete:
            raise _biased("these rows are only shard {} of {}".format(*header.shard))
        pattern = pattern_of_assumptions(header, header.names or {}, assumptions)
        for block in with_progress(stream.blocks(), settings.report):
            settings.deadline.check()
            if pattern is not None:
                yield restrict_block(block, pattern) if "0" in pattern or "1" in pattern else block
    if (reason := reason_of(stream)) and not accept_incomplete:
        raise _biased(f"the rows are incomplete ({reason})")


def _biased(cause: str) -> InputError:
    cure = "--accept-incomplete (accept_incomplete=True) samples these rows anyway"
    return InputError(f"{cause}, so a sample would be biased; {cure}")
