"""Turns what was typed, a file's name and the values of the options, into a question."""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, cast

import click

from allsat2._engine.compiled import Compiled, read_compiled
from allsat2._engine.population import Population, population_of, rows_in
from allsat2._engine.question import Projection, Question, Settings, question_about
from allsat2._io.formulas.dimacs import DimacsReader
from allsat2._io.text import Text, is_saved_space
from allsat2._support.errors import InputError, quote, warn
from allsat2._types.formula import Formula, has_labels, with_labels
from allsat2._types.graph import KINDS, formula_of, is_numbered
from allsat2._types.names import Assumptions, Names, split_at_commas
from allsat2._types.selection import Only, Selection
from allsat2._types.stream import RowStream
from allsat2.cli._hints import looks_like_an_expression
from allsat2.cli._inputs import Expressions, graph_reading
from allsat2.cli._supervisor import Supervisor

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table

_NUMBERS = re.compile(r"[-+0-9\s]*")
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Asked:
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

    def __post_init__(self) -> None:
        if self.no_project and self.project:
            raise click.UsageError("--project and --no-project contradict each other")
        if self.minimal and self.maximal:
            raise click.UsageError("--minimal and --maximal contradict each other")
        if self.weighted and (self.ignore_weights or self.weights is not None):
            raise click.UsageError("--weighted goes with neither --weights nor --ignore-weights")
        if self.graph is not None and isinstance(self.file, Expressions):
            raise click.UsageError("--graph goes with a file, not with -e")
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
        return question_about(source, *self._scope(source), self._settings(run), self.selection)

    def population(
        self, run: Supervisor, is_for_a_sample: bool = False, is_for_a_total: bool = False
    ) -> Population:
        """Here the file may be a row file too."""
        if self.size:
            run.without_models = "no model has such a size"
        text = self._open()
        source: Formula | Compiled | RowStream
        if isinstance(text, Text) and text.is_row_file() and self.graph is None:
            source = rows_in(text, self.accept_incomplete)
        else:
            source = self._read(text, run)
        project, assumptions = self._scope(source)
        settings = replace(self._settings(run), is_for_a_total=is_for_a_total)
        how = settings, self.selection, self.accept_incomplete, is_for_a_sample
        return population_of(source, project, assumptions, *how)

    def weights_of(self, population: Population) -> "Table | None":
        if self.weights is not None:
            return self.table(self.weights, population)
        return population.weights(True if self.weighted else False if self.ignore_weights else None)

    def table(self, name: str, population: Population) -> "Table":
        """The weights or costs in a file."""
        from allsat2._io.literal_table import read_literal_table

        if name == self.file == "-":
            raise InputError("only one of the files can be stdin")
        resolver, shown = population.resolver(), set(population.columns)

        def resolve(word: str, place: str) -> int:
            item = word if has_labels(population.formula) else _as_literal(word)
            (literal,) = resolver.literals([item], place)
            if abs(literal) not in shown:
                raise InputError(f"{place}: variable {abs(literal)} has been projected away")
            return literal

        return read_literal_table(open_text(name), resolve)

    def _open(self) -> Text | Expressions:
        if isinstance(self.file, Expressions):
            return self.file
        if looks_like_an_expression(self.file) and not os.path.exists(self.file):  # noqa: PTH110
            raise InputError(f"there is no file {quote(self.file)}; an expression goes after -e")
        return open_text(self.file)

    def _read(self, text: Text | Expressions, run: Supervisor) -> Formula | Compiled:
        if isinstance(text, Expressions):
            return _formula_of_expressions(text.texts)
        check = run.deadline.check_overdue
        if is_saved_space(text):
            if self.graph is not None:
                raise InputError(f"{text.name} is a saved space, not a graph; leave out --graph")
            return read_compiled(text, check)
        if self.graph is None:
            knows_of_weights = self.weighted or self.weights is not None
            return DimacsReader(text, self.ignore_weights, knows_of_weights).read(check)
        from allsat2._io.graphs.files import read_graph
        from allsat2._io.graphs.source import Reading

        graph = read_graph(text, Reading(*graph_reading()))
        # As text, the labels of a file can be told from the numbers of its variables.
        labels = graph.labels if is_numbered(graph.labels) else list(map(str, graph.labels))
        formula = formula_of(labels, KINDS[self.graph](graph))
        return with_labels(formula, bool(formula.names))

    def _settings(self, run: Supervisor) -> Settings:
        executor = None if self.dask is None else self._connect(run)
        return Settings(self.backend, self.options, run.deadline, self.jobs, executor, run.report)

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
        names = (source.header if isinstance(source, RowStream) else source).names or {}
        formula = source.formula if isinstance(source, Compiled) else source
        has_numbers = not (isinstance(formula, Formula) and has_labels(formula))
        shown = _variables_in(_words(self.project, names, has_numbers))
        assumed: Iterator[int | str] = map(_as_literal, _words(self.assume, names, has_numbers))
        if has_numbers:
            shown, assumed = _as_numbers(shown, names), _as_numbers(assumed, names)
        else:
            shown, assumed = map(str, shown), map(str, assumed)
        if self.no_project:
            return False, assumed
        return shown if self.project else None, assumed


def _formula_of_expressions(texts: tuple[str, ...]) -> Formula:
    from allsat2._io.formulas.expression import parse_all

    for text in texts:
        if ("." in text or "/" in text) and os.path.isfile(text):  # noqa: PTH113
            warn(f"taking {quote(text)} for an expression; to read that file, leave out -e")
    formula = parse_all(texts)
    return with_labels(formula, any(str(name).isdecimal() for name in formula.names.values()))


def open_text(name: str) -> Text:
    """The text of a file that was named on the command line, where - is standard input."""
    if name == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    return Text(sys.stdin.buffer if name == "-" else name)


def _words(values: tuple[str, ...], names: Names, has_numbers: bool) -> Iterator[str]:
    """Commas separate, and so do blanks, except inside a name."""
    for item in (item for value in values for item in split_at_commas(value, names, has_numbers)):
        yield from item.split() if _NUMBERS.fullmatch(item) else [item]


def _variables_in(words: Iterator[str]) -> Iterator[int | str]:
    for word in words:
        match = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", word)
        if match and (variables := range(int(match[1]), int(match[2] or match[1]) + 1)):
            yield from variables
        elif _NUMBERS.fullmatch(word):
            raise InputError(f"--project: {word!r} is neither a variable nor a range like 4-9")
        else:
            yield word


def _as_numbers(items: Iterator[int | str], names: Names) -> Iterator[int | str]:
    """The same items, with a warning for the first number that is another variable's name."""
    namesakes = None
    for item in items:
        if namesakes is None:
            namesakes = {str(name): v for v, name in names.items() if str(name) != str(v)}
        if isinstance(item, int) and (other := namesakes.get(str(abs(item)))):
            warn(f"taking {abs(item)} for a variable's number; the one of that name is {other}")
            namesakes = {}
        yield item


def _as_literal(word: str) -> int | str:
    # "-0" stays text: it can only mean that the vertex labelled 0 is left out.
    return int(word) if re.fullmatch(r"(?!-0)[-+]?[0-9]{1,18}", word) else word
