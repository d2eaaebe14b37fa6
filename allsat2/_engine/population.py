"""The models that a question is about: those of a formula, of a space, or of rows.

Each kind of answer has one route here. A formula's goes to the backends; where those give a
diagram, and for a space, it is found by a walk.
"""

from __future__ import annotations

import abc
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from allsat2._engine import answers
from allsat2._engine.compiled import Compiled
from allsat2._engine.listing import Listing
from allsat2._engine.question import Question, Settings, settings_of, warn_of_the_multiplier
from allsat2._support.arguments import as_count
from allsat2._support.errors import InputError, warn_of_no_effect
from allsat2._types.answer import Answer
from allsat2._types.block import Block, PatternList
from allsat2._types.diagram import Diagram
from allsat2._types.formula import (
    Formula,
    has_labels,
    last_own_variable,
    multiplier_of,
    resolver_for,
    tables_of,
    unprojected,
    weight_lines_of,
)
from allsat2._types.marginals import Marginals
from allsat2._types.names import Names, Resolver, shown_names
from allsat2._types.records import Header
from allsat2._types.stream import BlockSource, RowStream
from allsat2.plugin._backend import Costs, Draw, models_in_batch
from allsat2.plugin._dispatch import helper
from allsat2.plugin._walks import Drawer

if TYPE_CHECKING:
    from fractions import Fraction

    from allsat2._engine.weighing import Table, Weighed

_WEIGHTS_BEYOND_SIZES = (
    "the file has weights on hidden variables ('c p optshow'), which go with neither sizes nor "
    "minimal or maximal models; show those variables with --project"
)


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
        self._num_vars = (
            about.num_vars if isinstance(about, Header) else last_own_variable(about.formula)
        )
        self.formula = formula
        self._settings = settings
        self._has_files_weights = False
        self._compiled: Compiled | None = None

    def total(self, weights: Table | None = None) -> Answer:
        """The count or the total weight, with the file's multiplier."""
        number, backend, guarantee = self._having(weights).count(weights)
        return Answer(number * self._factor(), backend, guarantee)

    def count(self, weights: Table | None = None) -> Answer:
        if isinstance(found := self._count(weights), Answer):
            return found if weights is None else found._replace(value=_fraction(found.value))
        if weights is None:
            self._compiled = found
            return self._from(found.count(self.check))
        # This diagram is not kept, as it may be right only about the variables with weights.
        total = self._weighed(weights, found).total()
        return Answer(total, found.header.backend, found.guarantee)

    def by_size(self, weights: Table | None) -> Answer:
        """A dict, for the sizes that occur."""
        self._settings.warn_of_idle_jobs("sizes are counted")
        if weights is None:
            return self._from(self.compiled().size_counts(self.check))
        if self._having(weights) is not self:
            raise InputError(_WEIGHTS_BEYOND_SIZES)
        return self._from(self._weighed(weights, self.compiled()).by_size())

    def sample(
        self, n: int, seed: int | None, distinct: bool, weights: Table | None
    ) -> Iterable[Block]:
        """`n` models in blocks. Whatever can go wrong, but for a time-out, does so in this call."""
        draw = Draw.of(n, seed, distinct, len(self.columns), self.check, self._settings.jobs)
        drawer = helper("draw", self.drawer_name)
        if weights is not None:
            if negative := [literal for literal, weight in weights.items() if weight < 0]:
                why = "a negative weight, which is no chance"
                raise InputError(f"the literal {negative[0]} has {why}")
            if drawer is not helper("draw"):
                warn_of_no_effect("--backend", f"{drawer.name} does not draw by weight")
        population = self._having(weights)
        blocks = population._draw(draw, drawer.engine(), weights)
        return blocks if population is self else map(self._shown_part, blocks)

    def marginals(self, weights: Table | None = None) -> Marginals:
        if not isinstance(found := self._having(weights)._marginals(weights), Compiled):
            return found
        if weights is None:
            return found.marginals((), self.check)
        return self._weighed(weights, found).marginals(len(self.columns))

    def best(self, n: int, costs: Table | None, maximize: bool) -> Iterable[Block]:
        """Without costs, each true variable costs 1."""
        n, sign = as_count(n, "the number of models"), -1 if maximize else 1
        lowest: Costs = dict.fromkeys(self.columns, sign)
        if costs is not None:
            lowest = {literal: -cost for literal, cost in costs.items()} if maximize else costs
        if not isinstance(found := self._best(n, lowest), Compiled):
            return found
        self._compiled = found
        self._settings.warn_of_idle_jobs("the best models are found")
        return found.best(n, lowest, self.check)

    def known_count(self) -> int | None:
        """None unless there is a diagram already."""
        return None if self._compiled is None else self._compiled.count(self.check)

    def compiled(self) -> Compiled:
        if self._compiled is None:
            self._compiled = self._compile()
        return self._compiled

    @abc.abstractmethod
    def stream(self) -> RowStream:
        """Rows to take the models from. Their header need not be fit to be written."""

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

    def costs(self, given: Any) -> Table | None:
        """`given` is a table, or None for the file's, if it has any."""
        if given is not None:
            return self.table(given, "costs")
        if self.formula is None or "costs" not in tables_of(self.formula):
            return None
        from allsat2._engine.weighing import files_costs

        return files_costs(self.formula, self.columns)

    def table(self, given: Any, what: str) -> Table:
        from allsat2._engine.weighing import table_of

        return table_of(given, self.resolver(), self.columns, what)

    def header_of_models(self) -> Header:
        """Only the columns and their names: enough to write models, but not a row file."""
        bare = Header(
            num_vars=self._num_vars, backend="", formula_sha256="", labels=self._has_labels
        )
        return replace(bare, variables=self._shown, names=shown_names(self.names, self._shown))

    def resolver(self) -> Resolver:
        return resolver_for(self.formula, self.names, self._num_vars)

    # A subclass may answer these four itself. What it leaves to a walk, it gives `Compiled`.

    def _count(self, weights: Table | None) -> Answer | Compiled:
        self._settings.warn_of_idle_jobs("models that have been found are counted")
        return self.compiled()

    def _sample(
        self, draw: Draw, drawer: Drawer, weights: Table | None
    ) -> Iterable[Block] | Compiled:
        return self.compiled()

    def _best(self, n: int, costs: Costs) -> Iterable[Block] | Compiled:
        return self.compiled()

    def _marginals(self, weights: Table | None) -> Marginals | Compiled:
        self._settings.warn_of_idle_jobs("marginals are found")
        return self.compiled()

    @abc.abstractmethod
    def _compile(self) -> Compiled: ...

    def _draw(self, draw: Draw, drawer: Drawer, weights: Table | None) -> Iterable[Block]:
        if not isinstance(found := self._sample(draw, drawer, weights), Compiled):
            return found
        self._compiled = found
        if weights is None:
            return drawer.draw_from_diagram(found.numbered(self.check), draw)
        if draw.distinct:
            self._settings.warn_of_idle_jobs("different models are drawn by weight")
        return self._weighed(weights, found).sample(draw)

    def _from(self, value: object) -> Answer:
        """As what comes from its diagram."""
        compiled = self.compiled()
        return Answer(value, compiled.header.backend, compiled.guarantee)

    def _weighed(self, weights: Table, compiled: Compiled) -> Weighed:
        from allsat2._engine.weighing import Weighed

        return Weighed(compiled, weights, self.check)

    def _having(self, weights: Table | None) -> Population:
        """The same models, with a column for each variable that has a weight.

        A file has weights on hidden variables only if it says that the shown ones determine those.
        """
        if not weights or not (hidden := sorted(set(map(abs, weights)).difference(self.columns))):
            return self
        if self.is_selected:
            raise InputError(_WEIGHTS_BEYOND_SIZES)
        assert self.formula is not None
        settings = replace(self._settings, purpose="total")  # Its warning has been given.
        return OfFormula(
            Question(self.formula, [*self.columns, *hidden], self._assumptions, settings)
        )

    def _shown_part(self, block: Block) -> Block:
        patterns = [pattern[: len(self.columns)] for pattern in block.patterns()]
        return PatternList(patterns, tuple(self.columns), len(patterns))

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


class OfFormula(Population):
    def __init__(self, question: Question) -> None:
        formula = question.formula
        super().__init__(question, formula.names, formula, settings_of(question))
        self._question = question

    def stream(self) -> RowStream:
        return Listing(self._question, needs_hash=False).stream()

    def _compile(self) -> Compiled:
        question = self._question
        entrants = answers.bids_for(question, question.problem("compile", whole=True))
        return answers.answer_compiled(question, entrants)

    def _count(self, weights: Table | None) -> Answer | Compiled:
        if self._compiled is not None:
            return self._compiled
        problem = self._question.problem("count", whole=True)
        problem.weights = weights
        if self._settings.executor is not None and weights is None and not self.is_selected:
            from allsat2._engine.cubes import count_on_executor

            return count_on_executor(problem, self._settings)
        return answers.answer_count(self._question, problem)

    def _sample(
        self, draw: Draw, drawer: Drawer, weights: Table | None
    ) -> Iterable[Block] | Compiled:
        problem = self._question.problem("sample", whole=True)
        problem.weights = weights
        return answers.answer_sample(self._question, problem, draw, drawer)

    def _best(self, n: int, costs: Costs) -> Iterable[Block] | Compiled:
        problem = self._question.problem("best", whole=True)
        problem.costs = costs
        return answers.answer_best(self._question, problem, n)


class OfCompiled(Population):
    def __init__(self, compiled: Compiled, settings: Settings, is_in_order: bool) -> None:
        """`is_in_order` asks for the models by their numbers, which is slower than by rows."""
        super().__init__(compiled.header, compiled.names, compiled.formula, settings)
        self.is_selected |= compiled.rows_were == "selected"
        self.is_incomplete = compiled.rows_were == "incomplete"
        self._given = compiled
        self._is_in_order = is_in_order

    def stream(self) -> RowStream:
        return RowStream(self._given.whole_header(), self._blocks(), self._settings.deadline)

    def _compile(self) -> Compiled:
        return self._given

    def _blocks(self) -> BlockSource:
        if self._is_in_order:
            yield from blocks_in_order(self._given.numbered(self.check), len(self.columns))
        else:
            yield from self._given.rows(self.check)
        return None


def blocks_in_order(diagram: Diagram, width: int) -> BlockSource:
    count, size = diagram.count(), models_in_batch(width)
    for start in range(0, count, size):
        yield diagram.models_at(range(start, min(start + size, count)))
    return None


def _fraction(number: int | Fraction) -> Fraction:
    from fractions import Fraction

    return Fraction(number)
