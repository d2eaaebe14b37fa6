"""Makes the population of what a caller gives: a formula, a space, or rows."""

from __future__ import annotations

import contextlib
from collections.abc import Generator, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from allsat2._engine.answers import with_progress
from allsat2._engine.compiled import Compiled, warn_of_assuming_afterwards
from allsat2._engine.population import OfCompiled, OfFormula, Population
from allsat2._engine.question import (
    Projection,
    Question,
    Settings,
    known_answer,
    question_about,
    settings_of,
    with_deadline,
)
from allsat2._io.text import Text
from allsat2._support.errors import AllSatError, InputError, warn_of_no_effect
from allsat2._support.stopping import Deadline
from allsat2._types.answer import Answer
from allsat2._types.block import Block
from allsat2._types.diagram import RowDiagram, pattern_of, restrict_block
from allsat2._types.formula import Formula
from allsat2._types.marginals import Marginals, RowMarginals
from allsat2._types.names import Assumptions
from allsat2._types.selection import ALL, Selection
from allsat2._types.stream import (
    BlockSource,
    RowStream,
    deadline_of,
    origins_of_rows,
    reason_of,
    require_untouched,
)
from allsat2.plugin._backend import Draw
from allsat2.plugin._dispatch import guarantee_of
from allsat2.plugin._registry import backends
from allsat2.plugin._walks import Drawer

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table


def population_of(
    source: Formula | Compiled | RowStream,
    project: Projection,
    assumptions: Assumptions,
    settings: Settings,
    selection: Selection = ALL,
) -> Population:
    named, is_for_a_sample = settings.backend, settings.purpose == "sample"
    draws = is_for_a_sample and named in backends() and "draw" in backends()[named].capabilities
    if is_for_a_sample and not isinstance(source, Formula):
        if settings.are_options_typed and named != "auto" and not draws:
            warn_of_no_effect("--backend", "the models have been found already")
        if settings.are_options_typed and settings.options:
            warn_of_no_effect("--option", "the models have been found already")
        settings = replace(settings, backend="auto", options=None)
    elif draws:
        settings = replace(settings, backend="auto")  # It only draws; any other finds the models.

    population: Population
    if isinstance(source, Formula) or (isinstance(source, Compiled) and _is_whole(source)):
        question = question_about(source, project, assumptions, settings, selection)
        population = population_of_question(question, is_in_order=selection == ALL)
    else:
        _require_no_search(source, project, settings)
        population = _of_models(source, assumptions, settings, selection)
    population.drawer_name = named
    return population


def population_of_question(question: Question, is_in_order: bool = False) -> Population:
    if (known := known_answer(question)) is None:
        return OfFormula(question)
    return OfCompiled(known, settings_of(question), is_in_order)


def quick_count(question: Question, seconds: float) -> int | None:
    """None if it takes longer, or if the question's backend cannot count."""
    try:
        return int(population_of_question(with_deadline(question, Deadline(seconds))).count().value)
    except (AllSatError, MemoryError):
        return None


def _require_no_search(
    source: Compiled | RowStream, project: Projection, settings: Settings
) -> None:
    what = "rows" if isinstance(source, RowStream) or source.formula is None else "a selection"
    if project is not None and (project is not False or source.header.variables is not None):
        raise InputError(f"{what} cannot be projected afterwards; project the formula")
    if settings.backend != "auto" or settings.options:
        raise InputError(
            f"{what} cannot be searched again, so a backend and its options go only with a formula"
        )


def _of_models(
    source: Compiled | RowStream, assumptions: Assumptions, settings: Settings, selection: Selection
) -> Population:
    if isinstance(source, Compiled):
        literals = source.literals(assumptions)
        warn_of_assuming_afterwards(literals, source.header)
        compiled = source.given(literals, settings.deadline.check)
    else:
        rows = _OfRows(source, assumptions, settings)
        if selection == ALL:
            return rows
        compiled = rows.compiled()
    selected = compiled.selected(selection, settings.deadline.check)
    return OfCompiled(selected, settings, is_in_order=selection == ALL)


def _is_whole(compiled: Compiled) -> bool:
    """Whether it has its formula, and all the models that fit its assumptions."""
    return compiled.formula is not None and not (compiled.header.only or compiled.header.size)


def rows_in(text: Text, accept_incomplete: bool) -> RowStream:
    """A part that is accepted gets a warning; one that is not gets an error later."""
    from allsat2._io.row_files import open_row_file, warn_of_a_lone_shard

    rows = open_row_file(text, warn_if_incomplete=accept_incomplete)
    if accept_incomplete:
        warn_of_a_lone_shard(rows.header, text.name)
    return rows


class _OfRows(Population):
    """They are read once, and only `compiled` keeps them."""

    def __init__(self, rows: RowStream, assumptions: Assumptions, settings: Settings) -> None:
        super().__init__(rows.header, rows.header.names or {}, None, settings)
        self._rows, self._header = rows, rows.header
        self._guarantee = guarantee_of([rows.header.backend])
        literals = self.resolver().literals(assumptions, "assumptions")
        warn_of_assuming_afterwards(literals, rows.header)
        self._assumed = pattern_of(literals, rows.header.columns)

    def stream(self) -> RowStream:
        own = self._settings.deadline
        deadline = deadline_of(self._rows) if own.seconds is None else own
        return RowStream(self._header, self._fitting(), deadline, self._rows.close)

    def _marginals(self, weights: Table | None) -> Marginals | Compiled:
        if weights is not None:
            return super()._marginals(weights)
        self._settings.warn_of_idle_jobs("rows are read")
        return RowMarginals(self._whole("marginals would be biased"), len(self.columns))

    def _compile(self) -> Compiled:
        blocks = self._whole("the answer would lack models")
        diagram = RowDiagram(blocks, self._header.variables, len(self.columns))
        # The rows have been selected already, and are taken as they are.
        header = replace(self._header, only=None, size=None, shard=None, search=None)
        origins = origins_of_rows(self._rows)
        compiled = Compiled(diagram, header, self.names, fits_header=False, origins=origins)
        compiled.guarantee = self._guarantee
        if self.is_incomplete or self.is_selected:
            compiled.rows_were = "incomplete" if self.is_incomplete else "selected"
        return compiled

    def _count(self, weights: Table | None) -> Answer | Compiled:
        self._settings.warn_of_idle_jobs("rows are read")
        if weights is not None or self._compiled is not None:
            return self.compiled()
        number = sum(block.count() for block in self._whole("a count would be too low"))
        return Answer(number, self._header.backend, self._guarantee)

    def _sample(
        self, draw: Draw, drawer: Drawer, weights: Table | None
    ) -> Iterable[Block] | Compiled:
        if weights is not None:
            return self.compiled()
        self._settings.warn_of_idle_jobs("rows are read")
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
        from allsat2._io.row_files import lone_shard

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
        self.is_incomplete |= bool(cause)
        if cause and not self._settings.accept_incomplete:
            cure = "--accept-incomplete (accept_incomplete=True) takes these rows anyway"
            raise InputError(f"{cause}, so {harm}; {cure}")
