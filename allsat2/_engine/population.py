"""The models that a question is about: those of a formula, of a space, or of rows."""

from __future__ import annotations

import abc
import contextlib
from collections.abc import Generator, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from allsat2._engine import answers
from allsat2._engine.compiled import Compiled, pattern_of
from allsat2._engine.listing import Listing
from allsat2._engine.question import (
    Projection,
    Question,
    Settings,
    known_answer,
    question_about,
    settings_of,
    warn_of_the_multiplier,
    with_deadline,
)
from allsat2._io.row_files import lone_shard, open_row_file, warn_of_a_lone_shard
from allsat2._io.text import Text
from allsat2._support.arguments import as_count
from allsat2._support.errors import AllSatError, InputError, warn_of_no_effect
from allsat2._support.stopping import Deadline
from allsat2._types.block import Block
from allsat2._types.diagram import Diagram, RowDiagram, restrict_block
from allsat2._types.formula import (
    Formula,
    has_labels,
    multiplier_of,
    resolver_for,
    unprojected,
    weight_lines_of,
)
from allsat2._types.marginals import ExactMarginals, Marginals, RowMarginals
from allsat2._types.names import Assumptions, Names, Resolver, shown_names
from allsat2._types.records import Header
from allsat2._types.selection import ALL, Selection
from allsat2._types.stream import (
    BlockSource,
    RowStream,
    deadline_of,
    origins_of_rows,
    reason_of,
    require_untouched,
)
from allsat2.plugin._backend import Draw, Drawer, models_in_batch
from allsat2.plugin._dispatch import backend_named, drawing_engine
from allsat2.plugin._registry import backends

if TYPE_CHECKING:
    from fractions import Fraction

    from allsat2._engine.weighing import Table, Weighed


class Population(abc.ABC):
    """It answers one question. `columns` are the variables to show."""

    drawer_name = "auto"

    def __init__(
        self, about: Question | Header, names: Names, formula: Formula | None, settings: Settings
    ) -> None:
        self.columns, self.names = about.columns, names
        shown = about.projection if isinstance(about, Question) else about.variables
        self.is_projected = shown != (None if formula is None else unprojected(formula))
        self._shown, self._assumptions = shown, about.assumptions
        self._has_labels = about.labels if isinstance(about, Header) else has_labels(formula)
        self.is_selected = bool(about.only or about.size)
        self.is_incomplete = False  # Of rows, that shows only once they have been read.
        self.check = settings.deadline.check
        self._num_vars = (about.formula if isinstance(about, Question) else about).num_vars
        self.formula = formula
        self._settings = settings
        self._has_files_weights = False

    def total(self, weights: Table | None) -> tuple[int | Fraction, str]:
        """The count or the total weight, with the file's multiplier; and the backend's name."""
        number: int | Fraction
        if weights is None:
            number, backend = self.count()
        else:
            self._warn_of_idle_jobs("weights are added up")
            weighed = self.weighed(weights)
            number, backend = weighed.total(), weighed.backend
        return number * self._factor(), backend

    def _factor(self) -> int | Fraction:
        """The multiplier holds for the file's own task: its projection, and any weights of its."""
        formula = self.formula
        if formula is None or (multiplier := multiplier_of(formula)) is None:
            return 1
        is_weighted_alike = self._has_files_weights or (
            weight_lines_of(formula) is None and isinstance(multiplier.factor, int)
        )
        is_shown_alike = set(self.columns) == set(formula.columns)
        if is_weighted_alike and is_shown_alike and not self.is_selected:
            return multiplier.factor
        warn_of_the_multiplier(formula)
        return 1

    def count(self) -> tuple[int, str]:
        """The count, and the name of the backend that found the models."""
        self._warn_of_idle_jobs("models that have been found are counted")
        compiled = self.compiled()
        return compiled.count(self.check), compiled.header.backend

    def by_size(self, weights: Table | None) -> Mapping[int, int | Fraction]:
        """For the sizes that occur."""
        self._warn_of_idle_jobs("sizes are counted")
        if weights is None:
            return self.compiled().size_counts(self.check)
        return self.weighed(weights).by_size()

    @abc.abstractmethod
    def compiled(self) -> Compiled: ...

    @abc.abstractmethod
    def stream(self) -> RowStream:
        """Rows to take the models from. Only those of a formula have a header fit to be written."""

    def sample(
        self, n: int, seed: int | None, distinct: bool, weights: Table | None
    ) -> Iterable[Block]:
        """`n` models in blocks. Whatever can go wrong, but for a time-out, does so in this call."""
        draw = Draw.of(n, seed, distinct, len(self.columns), self.check, self._settings.jobs)
        if weights is None:
            return self._sample(draw, drawing_engine(self.drawer_name))
        if negative := [literal for literal, weight in weights.items() if weight < 0]:
            raise InputError(f"the literal {negative[0]} has a negative weight, which is no chance")
        if distinct:
            self._warn_of_idle_jobs("different models are drawn by weight")
        if drawing_engine(self.drawer_name) is not drawing_engine():
            warn_of_no_effect("--backend", f"{self.drawer_name} does not draw by weight")
        return self.weighed(weights).sample(draw)

    def marginals(self) -> Marginals:
        compiled = self.compiled()
        if compiled.header.size is None:
            return compiled.diagram
        ones = compiled.walker(self.check).true_totals(compiled.header.size, (), self.check)
        return ExactMarginals(compiled.count(self.check), ones)

    def best(self, n: int, costs: Table | None, maximize: bool) -> Iterator[Block]:
        """Without costs, each true variable costs 1."""
        n = as_count(n, "the number of models")
        whole = [1] * len(self.columns)
        if costs is not None:
            from allsat2._engine.weighing import whole_costs

            whole = whole_costs(costs, self.columns)
        compiled = self.compiled()
        signed = [-cost for cost in whole] if maximize else whole
        return compiled.walker(self.check).best(compiled.header.size, signed, n, self.check)

    # Weights need `fractions`, which is slow to import, so these import them when they are used.

    def weights(self, given: Any) -> Table | None:
        """`given` is a table; True for the file's; False for none; None for what the file says."""
        if given is None:
            lines = weight_lines_of(self.formula)
            given = lines is not None and lines.is_the_task
        if given is False:
            return None
        from allsat2._engine.weighing import files_weights

        if given is True:
            self._has_files_weights = True
            return files_weights(self.formula, self.columns)
        return self.table(given, "weights")

    def table(self, given: Any, what: str) -> Table:
        from allsat2._engine.weighing import table_of

        return table_of(given, self.resolver(), self.columns, what)

    def weighed(self, weights: Table) -> Weighed:
        from allsat2._engine.weighing import WEIGHTS_BEYOND_SIZES, Weighed

        population = self
        if hidden := sorted(set(map(abs, weights)).difference(self.columns)):
            # The file says that the shown variables determine these, so showing them adds no model.
            if self.is_selected:
                raise InputError(WEIGHTS_BEYOND_SIZES)
            assert self.formula is not None
            settings = replace(self._settings, is_for_a_total=True)  # Its warning has been given.
            wider = Question(self.formula, [*self.columns, *hidden], self._assumptions, settings)
            population = _OfFormula(wider, settings)
        return Weighed(population.compiled(), weights, len(self.columns), self.check)

    def header_of_models(self) -> Header:
        """Only the columns and their names: enough to write models, but not a row file."""
        bare = Header(
            num_vars=self._num_vars, backend="", formula_sha256="", labels=self._has_labels
        )
        return replace(bare, variables=self._shown, names=shown_names(self.names, self._shown))

    def resolver(self) -> Resolver:
        return resolver_for(self.formula, self.names, self._num_vars)

    def _sample(self, draw: Draw, drawer: Drawer) -> Iterable[Block]:
        return drawer.draw_from_diagram(self.compiled().numbered(self.check), draw)

    def _warn_of_idle_jobs(self, why: str) -> None:
        answers.warn_of_idle_jobs(self._settings, why)


def population_of(
    source: Formula | Compiled | RowStream,
    project: Projection,
    assumptions: Assumptions,
    settings: Settings,
    selection: Selection = ALL,
    accept_incomplete: bool = False,
    is_for_a_sample: bool = False,
) -> Population:
    named = settings.backend
    if is_for_a_sample and not isinstance(source, Formula):
        draws = named in backends() and "draw" in backend_named(named).capabilities
        if settings.are_options_typed and named != "auto" and not draws:
            warn_of_no_effect("--backend", "the models have been found already")
        if settings.are_options_typed and settings.options:
            warn_of_no_effect("--option", "the models have been found already")
        settings = replace(settings, backend="auto", options=None)
    elif is_for_a_sample and named != "auto" and "draw" in backend_named(named).capabilities:
        settings = replace(settings, backend="auto")  # It only draws; any other finds the models.

    population: Population
    if isinstance(source, Formula) or (isinstance(source, Compiled) and _is_whole(source)):
        question = question_about(source, project, assumptions, settings, selection)
        population = _of_question(question, is_in_order=selection == ALL)
    else:
        _require_no_search(source, project, settings)
        population = _of_models(source, assumptions, settings, selection, accept_incomplete)
    population.drawer_name = named
    return population


def _of_question(question: Question, is_in_order: bool) -> Population:
    if (known := known_answer(question)) is None:
        return _OfFormula(question, settings_of(question))
    return _OfCompiled(known, settings_of(question), is_in_order)


def quick_count(question: Question, seconds: float) -> int | None:
    """None if it takes longer, or if the question's backend cannot count."""
    try:
        return _of_question(with_deadline(question, Deadline(seconds)), False).count()[0]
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
    source: Compiled | RowStream,
    assumptions: Assumptions,
    settings: Settings,
    selection: Selection,
    accept_incomplete: bool,
) -> Population:
    if isinstance(source, Compiled):
        compiled = source.given(source.literals(assumptions))
    else:
        rows = _OfRows(source, assumptions, settings, accept_incomplete)
        if selection == ALL:
            return rows
        compiled = rows.compiled()
    selected = compiled.selected(selection, settings.deadline.check)
    return _OfCompiled(selected, settings, is_in_order=selection == ALL)


def _is_whole(compiled: Compiled) -> bool:
    """Whether it has its formula, and all the models that fit its assumptions."""
    return compiled.formula is not None and not (compiled.header.only or compiled.header.size)


def rows_in(text: Text, accept_incomplete: bool) -> RowStream:
    """A part that is accepted gets a warning; one that is not gets an error later."""
    rows = open_row_file(text, warn_if_incomplete=accept_incomplete)
    if accept_incomplete:
        warn_of_a_lone_shard(rows.header, text.name)
    return rows


def blocks_in_order(diagram: Diagram, width: int) -> BlockSource:
    count, size = diagram.count(), models_in_batch(width)
    for start in range(0, count, size):
        yield diagram.models_at(range(start, min(start + size, count)))
    return None


class _OfFormula(Population):
    def __init__(self, question: Question, settings: Settings) -> None:
        super().__init__(question, question.formula.names, question.formula, settings)
        self._question = question
        self._compiled: Compiled | None = None

    def count(self) -> tuple[int, str]:
        if answers.needs_diagram(self._question):
            return answers.answer_picked_count(self._question)
        return answers.answer_count(self._question)

    def compiled(self) -> Compiled:
        if self._compiled is None:
            self._compiled = answers.answer_compiled(self._question)
        return self._compiled

    def stream(self) -> RowStream:
        return Listing(self._question).stream()

    def _sample(self, draw: Draw, drawer: Drawer) -> Iterable[Block]:
        if answers.needs_diagram(self._question):
            return super()._sample(draw, drawer)
        return answers.answer_sample(self._question, draw, drawer)


class _OfCompiled(Population):
    def __init__(self, compiled: Compiled, settings: Settings, is_in_order: bool) -> None:
        """`is_in_order` asks for the models by their numbers, which is slower than by rows."""
        super().__init__(compiled.header, compiled.names, compiled.formula, settings)
        self.is_selected |= compiled.rows_were == "selected"
        self.is_incomplete = compiled.rows_were == "incomplete"
        self._compiled = compiled
        self._is_in_order = is_in_order

    def compiled(self) -> Compiled:
        return self._compiled

    def stream(self) -> RowStream:
        return RowStream(self._compiled.header, self._blocks(), self._settings.deadline)

    def _blocks(self) -> BlockSource:
        if self._is_in_order:
            yield from blocks_in_order(self._compiled.numbered(self.check), len(self.columns))
        else:
            yield from self._compiled.rows(self.check)
        return None


class _OfRows(Population):
    """They are read once, and only `compiled` keeps them."""

    def __init__(
        self, rows: RowStream, assumptions: Assumptions, settings: Settings, accept_incomplete: bool
    ) -> None:
        super().__init__(rows.header, rows.header.names or {}, None, settings)
        self._rows, self._header = rows, rows.header
        self._assumed = pattern_of(
            self.resolver().literals(assumptions, "assumptions"), rows.header
        )
        self._accept_incomplete = accept_incomplete
        self._compiled: Compiled | None = None

    def count(self) -> tuple[int, str]:
        if self._compiled is not None:
            return super().count()
        self._warn_of_idle_jobs("rows are read")
        number = sum(block.count() for block in self._whole("a count would be too low"))
        return number, self._header.backend

    def compiled(self) -> Compiled:
        if self._compiled is None:
            blocks = self._whole("the answer would lack models")
            diagram = RowDiagram(blocks, self._header.variables, len(self.columns))
            # The rows have been selected already, and are taken as they are.
            header = replace(self._header, only=None, size=None, shard=None, search=None)
            origins = origins_of_rows(self._rows)
            self._compiled = Compiled(diagram, header, self.names, None, False, origins)
            if self.is_incomplete or self.is_selected:
                self._compiled.rows_were = "incomplete" if self.is_incomplete else "selected"
        return self._compiled

    def stream(self) -> RowStream:
        own = self._settings.deadline
        deadline = deadline_of(self._rows) if own.seconds is None else own
        return RowStream(self._header, self._fitting(), deadline, self._rows.close)

    def marginals(self) -> Marginals:
        return RowMarginals(self._whole("marginals would be biased"), len(self.columns))

    def _sample(self, draw: Draw, drawer: Drawer) -> Iterable[Block]:
        self._warn_of_idle_jobs("rows are read")
        with contextlib.closing(self._whole("a sample would be biased")) as blocks:
            return drawer.draw_from_rows(blocks, self._header.variables, draw)

    def _fitting(self) -> BlockSource:
        """The models that fit the assumptions."""
        pattern = self._assumed
        is_restricted = pattern is not None and ("0" in pattern or "1" in pattern)
        with self._rows:
            for block in answers.with_progress(self._rows.blocks(), self._settings.report):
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
        self.is_incomplete |= bool(cause)
        if cause and not self._accept_incomplete:
            cure = "--accept-incomplete (accept_incomplete=True) takes these rows anyway"
            raise InputError(f"{cause}, so {harm}; {cure}")
