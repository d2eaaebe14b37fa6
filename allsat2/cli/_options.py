"""The arguments that say which question is asked of which formula."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import click

from allsat2._engine.question import Projection, Question, Settings
from allsat2._io.dimacs import DimacsReader
from allsat2._io.text import Text
from allsat2._support.errors import InputError
from allsat2._types.formula import Formula
from allsat2._types.graph import KINDS, formula_of, is_numbered
from allsat2._types.names import Names
from allsat2.cli._supervisor import Session

_Command = TypeVar("_Command", bound=Callable[..., Any])
_NUMBERS = re.compile(r"[-+0-9\s]*")
_CONNECT_SECONDS = 10

COUNT = click.IntRange(min=0)


@dataclass(frozen=True)
class Asked:
    """The values of `question_options`."""

    file: str
    graph: str | None
    project: tuple[str, ...]
    no_project: bool
    assume: tuple[str, ...]
    ignore_weights: bool
    backend: str = "auto"
    options: dict[str, str] | None = None
    jobs: int = 1
    dask: str | None = None

    def __post_init__(self) -> None:
        if self.no_project and self.project:
            raise click.UsageError("--project and --no-project contradict each other")

    def question(self, run: Session) -> Question:
        formula = self.read_formula(self.open(), run)
        names = formula.names
        return Question(
            formula, self.projection(names), self.assumptions(names), self.settings(run)
        )

    def open(self) -> Text:
        return open_text(self.file)

    def read_formula(self, text: Text, run: Session) -> Formula:
        if self.graph is None:
            return DimacsReader(text, self.ignore_weights).read(run.deadline.check_overdue)
        from allsat2._io.graph_file import read_graph

        graph = read_graph(text)
        # As text, the labels of a file can be told from the numbers of its variables.
        labels = graph.labels if is_numbered(graph.labels) else list(map(str, graph.labels))
        return formula_of(labels, KINDS[self.graph](graph))

    def settings(self, run: Session) -> Settings:
        return Settings(
            backend=self.backend,
            options=self.options,
            deadline=run.deadline,
            report=run.report,
            jobs=self.jobs,
            executor=self._connect(run),
        )

    def _connect(self, run: Session) -> Any:
        if self.dask is None:
            return None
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

    def projection(self, names: Names) -> Projection:
        if not self.project:
            return False if self.no_project else None
        return self._as_labels(_variables_in(self.project), names)

    def assumptions(self, names: Names) -> list[Hashable]:
        return list(self._as_labels(_literals_in(self.assume), names))

    def _as_labels(self, items: Iterator[int | str], names: Names) -> Iterator[Hashable]:
        """In a graph with labels of its own, a number is a label too."""
        return map(str, items) if self.graph and names else items


def open_text(name: str) -> Text:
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
        if match and int(match[1]) <= int(match[2] or match[1]):
            yield from range(int(match[1]), int(match[2] or match[1]) + 1)
        elif _NUMBERS.fullmatch(word):
            raise InputError(f"--project: {word!r} is neither a variable nor a range like 4-9")
        else:
            yield word


def _literals_in(values: tuple[str, ...]) -> Iterator[int | str]:
    for word in _words(values):
        # "-0" stays text: it can only mean that the vertex labelled 0 is left out.
        yield int(word) if re.fullmatch(r"(?!-0)[-+]?[0-9]{1,18}", word) else word


def _parse_settings(_: object, __: object, values: tuple[str, ...]) -> dict[str, str]:
    for value in values:
        if "=" not in value:
            raise click.BadParameter(f"{value!r} is not of the form NAME=VALUE")
    return dict(value.split("=", 1) for value in values)


def _parse_seconds(_: object, __: object, value: float | None) -> float | None:
    if value is not None and (math.isnan(value) or value < 0):
        raise click.BadParameter(f"{value} is not a number of seconds")
    return value


def _parse_output(_: object, __: object, value: str | None) -> str | None:
    if value == "":
        raise click.BadParameter("the file name is empty")
    return value


def format_option(*choices: str) -> Callable[[_Command], _Command]:
    return click.option(
        "--format", type=click.Choice(choices), default=choices[0], show_default=True
    )


output_option = click.option(
    "-o", "--output", metavar="FILE", callback=_parse_output, help="Write here, not to stdout."
)
jobs_option = click.option("--jobs", "-j", type=int, default=1, metavar="N", help="Use N cores.")
dask_option = click.option("--dask", metavar="ADDRESS", help="Run on this Dask scheduler.")
timeout_option = click.option(
    "--timeout", type=float, metavar="S", callback=_parse_seconds, help="Stop after S seconds."
)

settings_option = click.option(
    "--option",
    "options",
    metavar="NAME=VALUE",
    multiple=True,
    callback=_parse_settings,
    help="A setting for the backend; `allsat2 backends` lists them.",
)
_backend_option = click.option(
    "--backend", metavar="NAME", default="auto", help="One from `allsat2 backends`, or auto."
)
_FORMULA_OPTIONS = [
    click.option(
        "--graph", type=click.Choice(list(KINDS)), help="FILE is a graph; find these sets."
    ),
    click.option(
        "--project",
        metavar="1,4-9",
        multiple=True,
        help="Only these variables, by number or name, in this order.",
    ),
    click.option("--no-project", is_flag=True, help="Ignore the projection in the file."),
    click.option(
        "--assume",
        metavar="1,-3",
        multiple=True,
        help="Literals that must be true, by number or name.",
    ),
    click.option("--ignore-weights", is_flag=True, help="Read a weighted file as a plain formula."),
]


def formula_options(command: _Command) -> _Command:
    for option in reversed(_FORMULA_OPTIONS):
        command = option(command)
    return command


def question_options(command: _Command) -> _Command:
    return click.argument("file")(formula_options(_backend_option(settings_option(command))))
