"""The models that a question is about: those of a formula, of a space, or of rows."""

import abc
import contextlib
from collections.abc import Generator, Iterable

from allsat2._engine.answers import answer_count, answer_sample, answer_space, with_progress
from allsat2._engine.listing import Listing
from allsat2._engine.question import Projection, Question, Settings
from allsat2._engine.space import (
    Space,
    blocks_in_order,
    diagram_of,
    draw_from,
    header_of,
    pattern_of_assumptions,
)
from allsat2._io.row_files import lone_shard, open_row_file, warn_of_a_lone_shard
from allsat2._io.text import Text
from allsat2._support.errors import InputError
from allsat2._types.block import Block
from allsat2._types.diagram import RowDiagram, restrict_block
from allsat2._types.formula import Formula
from allsat2._types.marginals import Marginals, RowMarginals
from allsat2._types.names import Assumptions, Names
from allsat2._types.records import Header
from allsat2._types.stream import BlockSource, RowStream, deadline_of, reason_of, require_untouched
from allsat2.plugin._backend import Draw
from allsat2.plugin._dispatch import drawing_engine


class Population(abc.ABC):
    """It answers one question. `columns` are the variables to show."""

    def __init__(self, about: Question | Header, names: Names, settings: Settings) -> None:
        self.columns, self.names = about.columns, names
        shown = about.projection if isinstance(about, Question) else about.variables
        self.is_projected = shown is not None
        self._settings = settings

    @abc.abstractmethod
    def count(self) -> tuple[int, str]:
        """The count, and the name of the backend that found the models."""

    @abc.abstractmethod
    def space(self) -> Space: ...

    @abc.abstractmethod
    def stream(self) -> RowStream:
        """Rows to take the models from. Only those of a formula have a header fit to be written."""

    @abc.abstractmethod
    def _sample(self, draw: Draw) -> Iterable[Block]: ...

    def sample(self, n: int, seed: int | None, distinct: bool) -> Iterable[Block]:
        """`n` models in blocks. Whatever can go wrong, but for a time-out, does so in this call."""
        check, jobs = self._settings.deadline.check, self._settings.jobs
        return self._sample(Draw.of(n, seed, distinct, len(self.columns), check, jobs))

    def marginals(self) -> Marginals:
        return diagram_of(self.space())


def population_of(
    source: Formula | Space | RowStream,
    project: Projection,
    assumptions: Assumptions,
    settings: Settings,
    accept_incomplete: bool = False,
    is_for_a_sample: bool = False,
) -> Population:
    if isinstance(source, Formula):
        return _OfFormula(Question(source, project, assumptions, settings), settings)
    header = header_of(source) if isinstance(source, Space) else source.header
    if project is not None and (project is not False or header.variables is not None):
        raise InputError("rows and spaces cannot be projected afterwards; project the formula")
    # A backend may draw a sample. Any other answer would only pass for that backend's.
    if (settings.backend != "auto" or settings.options) and not is_for_a_sample:
        raise InputError(
            "rows and spaces are not searched again, so a backend and its options go only "
            "with a formula"
        )
    if isinstance(source, Space):
        return _OfSpace(source.given(assumptions), settings)
    return _OfRows(source, assumptions, settings, accept_incomplete)


def rows_in(text: Text, accept_incomplete: bool) -> RowStream:
    """A part that is accepted gets a warning; one that is not gets an error later."""
    rows = open_row_file(text, warn_if_incomplete=accept_incomplete)
    if accept_incomplete:
        warn_of_a_lone_shard(rows.header, text.name)
    return rows


class _OfFormula(Population):
    def __init__(self, question: Question, settings: Settings) -> None:
        super().__init__(question, question.formula.names, settings)
        self._question = question

    def count(self) -> tuple[int, str]:
        return answer_count(self._question)

    def space(self) -> Space:
        return answer_space(self._question)

    def stream(self) -> RowStream:
        return Listing(self._question).stream()

    def _sample(self, draw: Draw) -> Iterable[Block]:
        return answer_sample(self._question, draw)


class _OfSpace(Population):
    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(header_of(space), space.names, settings)
        self._space = space

    def count(self) -> tuple[int, str]:
        return self._space.count, header_of(self._space).backend

    def space(self) -> Space:
        return self._space

    def stream(self) -> RowStream:
        blocks = blocks_in_order(self._space)
        return RowStream(header_of(self._space), blocks, self._settings.deadline)

    def _sample(self, draw: Draw) -> Iterable[Block]:
        return draw_from(self._space, draw)


class _OfRows(Population):
    """They are read once, and only `space` keeps them."""

    def __init__(
        self, rows: RowStream, assumptions: Assumptions, settings: Settings, accept_incomplete: bool
    ) -> None:
        super().__init__(rows.header, rows.header.names or {}, settings)
        self._rows, self._header = rows, rows.header
        self._assumed = pattern_of_assumptions(rows.header, self.names, assumptions)
        self._accept_incomplete = accept_incomplete

    def count(self) -> tuple[int, str]:
        number = sum(block.count() for block in self._whole("a count would be too low"))
        return number, self._header.backend

    def space(self) -> Space:
        blocks = self._whole("a space would lack models")
        diagram = RowDiagram(blocks, self._header.variables, len(self.columns))
        return Space(diagram, self._header, self.names)

    def stream(self) -> RowStream:
        own = self._settings.deadline
        deadline = deadline_of(self._rows) if own.seconds is None else own
        return RowStream(self._header, self._fitting(), deadline, self._rows.close)

    def marginals(self) -> Marginals:
        return RowMarginals(self._whole("marginals would be biased"), len(self.columns))

    def _sample(self, draw: Draw) -> Iterable[Block]:
        drawer = drawing_engine(self._settings.backend)
        with contextlib.closing(self._whole("a sample would be biased")) as blocks:
            return drawer.draw_from_rows(blocks, self._header.variables, draw)

    def _fitting(self) -> BlockSource:
        """The models that fit the assumptions."""
        pattern = self._assumed
        is_restricted = pattern is not None and ("0" in pattern or "1" in pattern)
        with self._rows:
            for block in with_progress(self._rows.blocks(), self._settings.report):
                self._settings.deadline.check()
                if pattern is not None:
                    yield restrict_block(block, pattern) if is_restricted else block
        return self._rows.summary.reason if self._rows.summary else None

    def _whole(self, harm: str) -> Generator[Block]:
        """The same, from rows that must be all."""
        require_untouched(self._rows)
        with self._rows:
            self._refuse_a_part(lone_shard(self._header), harm)
            yield from self._fitting()
        reason = reason_of(self._rows)
        self._refuse_a_part(reason and f"the rows are incomplete ({reason})", harm)
        assert self._rows.summary is not None
        if self._rows.summary.count > 1 << len(self.columns):
            raise InputError("the rows hold more models than there are assignments; some overlap")

    def _refuse_a_part(self, cause: str | None, harm: str) -> None:
        if cause and not self._accept_incomplete:
            cure = "--accept-incomplete (accept_incomplete=True) takes these rows anyway"
            raise InputError(f"{cause}, so {harm}; {cure}")
