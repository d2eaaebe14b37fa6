"""Turns what was typed, a file's name and the values of the options, into a question."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, cast

import click

from allsat2._engine.compiled import Compiled, read_compiled
from allsat2._engine.population import Population
from allsat2._engine.question import Projection, Purpose, Question, Settings, question_about
from allsat2._engine.sources import population_of, population_of_question, rows_in
from allsat2._io.text import Text, is_saved_space
from allsat2._support.errors import InputError, quote, warn, warn_of_no_effect
from allsat2._types.formula import Formula
from allsat2._types.graph import KINDS, is_numbered, labelled
from allsat2._types.names import Assumptions
from allsat2._types.selection import Only, Selection
from allsat2._types.stream import RowStream
from allsat2.cli._hints import looks_like_an_expression
from allsat2.cli._inputs import Expressions, graph_reading, reading, rules_beside_the_file
from allsat2.cli._supervisor import Supervisor
from allsat2.plugin._reader import InputFile
from allsat2.plugin._reading import choose_reader, holds_rows, read_file

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table
    from allsat2._io.vocabulary import Vocabulary

_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Arguments:
    """The values of `population_options`, `weight_options`, `jobs_option` and `dask_option`."""

    file: str
    graph: str | None = None
    project: tuple[str, ...] = ()
    no_project: bool = False
    assume: tuple[str, ...] = ()
    ignore_weights: bool = False
    backend: str = "auto"
    options: dict[str, str] | None = None
    jobs: int = 1
    dask: str | None = None
    accept_incomplete: bool = False
    size: range | None = None
    minimal: bool = False
    maximal: bool = False
    weighted: bool = False
    weights: str | None = None
    probabilities: bool = False
    rules: tuple[str, ...] = field(default_factory=rules_beside_the_file)
    opened: Text | None = None
    """The file, if somebody has looked into it already."""

    def __post_init__(self) -> None:
        if self.no_project and self.project:
            raise click.UsageError("--project and --no-project contradict each other")
        if self.minimal and self.maximal:
            raise click.UsageError("--minimal and --maximal contradict each other")
        if self.weighted and (self.ignore_weights or self.weights is not None):
            raise click.UsageError("--weighted goes with neither --weights nor --ignore-weights")
        if self.probabilities and self.weights is None:
            raise click.UsageError("--probabilities says how to read the table of --weights")
        if self.graph is not None and isinstance(self.file, Expressions):
            raise click.UsageError("--graph goes with a file, not with -e")
        if reading() != (None, None) and (self.graph or isinstance(self.file, Expressions)):
            kind = "a graph" if self.graph else "an expression"
            raise click.UsageError(f"--input-format and --top are for a formula's file, not {kind}")
        if self.graph is None and graph_reading() != (None, None, None):
            raise click.UsageError(
                "--graph-format, --header and --columns need --graph, which says what to find"
            )

    @property
    def files(self) -> list[str]:
        return [self.file] if self.weights is None else [self.file, self.weights]

    @property
    def selection(self) -> Selection:
        only: Only | None = "minimal" if self.minimal else "maximal" if self.maximal else None
        return Selection(only, self.size)

    def question(self, run: Supervisor) -> Question:
        source = self._read(self._open(), run)
        self._warn_of_idle_options(is_a_row_file=False)
        return question_about(source, *self._scope(source), self._settings(run), self.selection)

    def weighted_question(self, run: Supervisor) -> Question:
        question = self.question(run)
        question.weights = self.weights_of(population_of_question(question))
        return question

    def population(self, run: Supervisor, purpose: Purpose = None) -> Population:
        """Here the file may be a row file too."""
        if self.size:
            run.without_models = "no model has such a size"
        text = self._open()
        source: Formula | Compiled | RowStream
        if isinstance(text, Text) and not (self.graph or reading()[0]) and holds_rows(text):
            self._require_no_reading(text, "a row file")
            source = rows_in(text, self.accept_incomplete)
        else:
            source = self._read(text, run)
        self._warn_of_idle_options(is_a_row_file=isinstance(source, RowStream))
        project, assumptions = self._scope(source)
        settings = replace(self._settings(run), purpose=purpose)
        return population_of(source, project, assumptions, settings, self.selection)

    def weights_of(self, population: Population) -> "Table | None":
        if self.weights is None:
            wanted = True if self.weighted else False if self.ignore_weights else None
            return population.weights(wanted)
        from allsat2._io.tables.literals import read_weights

        return read_weights(*self._table(self.weights, population), self.probabilities)

    def costs_in(self, name: str, population: Population) -> "Table":
        from allsat2._io.tables.literals import read_costs

        return read_costs(*self._table(name, population))

    def _table(self, name: str, population: Population) -> "tuple[Text, Vocabulary, Sequence[int]]":
        from allsat2._io.vocabulary import vocabulary_of

        if name == self.file == "-":
            raise InputError("only one of the files can be stdin")
        header = population.header_of_models()
        words = vocabulary_of(header if population.formula is None else population.formula)
        return open_text(name), words, population.columns

    def _open(self) -> Text | Expressions:
        if isinstance(self.file, Expressions):
            return self.file
        if self.opened is not None:
            return self.opened
        if looks_like_an_expression(self.file) and not os.path.exists(self.file):  # noqa: PTH110
            raise InputError(f"there is no file {quote(self.file)}; an expression goes after -e")
        return open_text(self.file)

    def _read(self, text: Text | Expressions, run: Supervisor) -> Formula | Compiled:
        check = run.deadline.check_overdue
        if isinstance(text, Expressions):
            run.are_numbers_unseen = True
            return _formula_of_expressions(text.texts)
        if is_saved_space(text):
            if self.graph is not None:
                raise InputError(f"{text.name} is a saved space, not a graph; leave out --graph")
            self._require_no_reading(text, "a saved space")
            return read_compiled(text, check)
        formula = self._read_graph(text, self.graph) if self.graph else self._read_file(text, run)
        if not self.rules:
            return formula
        from allsat2._io.formulas.added_rules import with_rules

        return with_rules(formula, self.rules, check)

    def _require_no_reading(self, text: Text, kind: str) -> None:
        if self.rules or reading() != (None, None):
            raise InputError(
                f"{text.name} is {kind}; -e, --top and --input-format go with the file that it "
                "came from, and --assume goes with both"
            )

    def _read_file(self, text: Text, run: Supervisor) -> Formula:
        format, top = reading()
        knows_of_weights = self.weighted or self.weights is not None
        check, choice = run.deadline.check_overdue, choose_reader(text, format)
        file = InputFile(text, top, check, self.ignore_weights, knows_of_weights)
        formula = read_file(file, choice)
        if choice.reader.name != "dimacs":
            run.are_numbers_unseen = any(name != f"x{v}" for v, name in formula.names.items())
        return formula

    def _read_graph(self, text: Text, kind: str) -> Formula:
        from allsat2._io.graphs.files import read_graph
        from allsat2._io.graphs.source import Reading

        graph = read_graph(text, Reading(*graph_reading()))
        # As text, the labels of a file can be told from the numbers of its variables.
        labels = graph.labels if is_numbered(graph.labels) else list(map(str, graph.labels))
        return labelled(KINDS[kind](graph), labels)

    def _settings(self, run: Supervisor) -> Settings:
        executor = None if self.dask is None else self._connect(run)
        return Settings(
            self.backend,
            self.options,
            run.deadline,
            self.jobs,
            executor,
            self.accept_incomplete,
            run.report,
            are_options_typed=True,
        )

    def _warn_of_idle_options(self, is_a_row_file: bool) -> None:
        """Those that cannot matter for this kind of input, whatever it holds."""
        kind = "a graph" if self.graph else "a row file" if is_a_row_file else None
        kind = "an expression" if isinstance(self.file, Expressions) else kind
        if self.ignore_weights and kind:
            warn_of_no_effect("--ignore-weights", f"{kind} has no weights to use")
        if self.no_project and kind and not is_a_row_file:
            warn_of_no_effect("--no-project", f"{kind} has no projection of its own")
        if self.accept_incomplete and not is_a_row_file:
            warn_of_no_effect("--accept-incomplete", "only a row file can be incomplete")

    def _connect(self, run: Supervisor) -> Any:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--dask needs Dask: install allsat2 with the extra [dask]") from None
        import logging

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            client: Any = cast(Any, Client)(self.dask, timeout=_CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {self.dask}: {error}") from None
        run.on_close.callback(client.close)
        return client

    def _scope(self, source: Formula | Compiled | RowStream) -> tuple[Projection, Assumptions]:
        if not (self.project or self.assume):
            return False if self.no_project else None, ()
        from allsat2._io.vocabulary import vocabulary_of

        formula = source.formula if isinstance(source, Compiled) else source
        if isinstance(formula, Formula):
            words = vocabulary_of(formula)
        else:
            words = vocabulary_of(cast(Compiled | RowStream, source).header)
        assumed = words.literals(self.assume, "assumptions")
        if self.no_project:
            return False, assumed
        return words.variables(self.project, "projection") if self.project else None, assumed


def _formula_of_expressions(texts: tuple[str, ...]) -> Formula:
    from allsat2._io.formulas.expression import parse_all
    from allsat2._io.formulas.tokens import Written

    for text in texts:
        if ("." in text or "/" in text) and os.path.isfile(text):  # noqa: PTH113
            warn(f"taking {quote(text)} for an expression; to read that file, leave out -e")
    return parse_all(map(Written, texts))


def open_text(name: str) -> Text:
    """The text of a file that was named on the command line, where - is standard input."""
    if name == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    return Text(sys.stdin.buffer if name == "-" else name)
