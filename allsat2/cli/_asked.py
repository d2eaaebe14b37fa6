"""Turns what was typed, a file's name and the values of the options, into a question."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import click

from allsat2._engine.population import Population, population_of, rows_in
from allsat2._engine.question import Projection, Question, Settings
from allsat2._io.dimacs import DimacsReader
from allsat2._io.text import Text
from allsat2._support.errors import InputError
from allsat2._types.formula import Formula
from allsat2._types.graph import KINDS, formula_of, is_numbered
from allsat2._types.names import Assumptions, Names
from allsat2._types.selection import Only, Selection
from allsat2._types.stream import RowStream
from allsat2.cli._supervisor import Supervisor

_NUMBERS = re.compile(r"[-+0-9\s]*")
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Asked:
    """A field for each of `population_options`, `jobs_option` and `dask_option`."""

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

    def __post_init__(self) -> None:
        if self.no_project and self.project:
            raise click.UsageError("--project and --no-project contradict each other")
        if self.minimal and self.maximal:
            raise click.UsageError("--minimal and --maximal contradict each other")

    @property
    def selection(self) -> Selection:
        only: Only | None = "minimal" if self.minimal else "maximal" if self.maximal else None
        return Selection(only, self.size)

    def question(self, run: Supervisor) -> Question:
        formula = self._read_formula(open_text(self.file), run)
        return Question(formula, *self._scope(formula.names), self._settings(run), self.selection)

    def population(self, run: Supervisor, is_for_a_sample: bool = False) -> Population:
        """Here the file may be a row file too."""
        text = open_text(self.file)
        source: Formula | RowStream
        if text.is_row_file() and self.graph is None:
            source = rows_in(text, self.accept_incomplete)
            names = source.header.names or {}
        else:
            source = self._read_formula(text, run)
            names = source.names
        scope, settings = self._scope(names), self._settings(run)
        return population_of(source, *scope, settings, self.accept_incomplete, is_for_a_sample)

    def _read_formula(self, text: Text, run: Supervisor) -> Formula:
        if self.graph is None:
            return DimacsReader(text, self.ignore_weights).read(run.deadline.check_overdue)
        from allsat2._io.graph_file import read_graph

        graph = read_graph(text)
        # As text, the labels of a file can be told from the numbers of its variables.
        labels = graph.labels if is_numbered(graph.labels) else list(map(str, graph.labels))
        return formula_of(labels, KINDS[self.graph](graph))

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

    def _scope(self, names: Names) -> tuple[Projection, Assumptions]:
        shown, assumed = _variables_in(self.project), _literals_in(self.assume)
        if self.graph and names:  # In a graph with labels of its own, a number is a label too.
            shown, assumed = map(str, shown), map(str, assumed)
        if self.no_project:
            return False, assumed
        return shown if self.project else None, assumed


def open_text(name: str) -> Text:
    """The text of a file that was named on the command line, where - is standard input."""
    if name == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    return Text(sys.stdin.buffer if name == "-" else name)


def _words(values: tuple[str, ...]) -> Iterator[str]:
    """Commas separate; so do blanks, except inside a name."""
    for item in (item.strip() for value in values for item in value.split(",")):
        yield from item.split() if _NUMBERS.fullmatch(item) else [item]


def _variables_in(values: tuple[str, ...]) -> Iterator[int | str]:
    for word in _words(values):
        match = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", word)
        if match and (variables := range(int(match[1]), int(match[2] or match[1]) + 1)):
            yield from variables
        elif _NUMBERS.fullmatch(word):
            raise InputError(f"--project: {word!r} is neither a variable nor a range like 4-9")
        else:
            yield word


def _literals_in(values: tuple[str, ...]) -> Iterator[int | str]:
    for word in _words(values):
        # "-0" stays text: it can only mean that the vertex labelled 0 is left out.
        yield int(word) if re.fullmatch(r"(?!-0)[-+]?[0-9]{1,18}", word) else word
