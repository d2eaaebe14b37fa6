"""The arguments that say which question is asked of which formula."""

from __future__ import annotations

import itertools
import math
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import click

from allsat2._deadline import Deadline
from allsat2._dimacs import DimacsReader
from allsat2._errors import InputError
from allsat2._formula import Formula

_Command = TypeVar("_Command", bound=Callable[..., Any])


@dataclass(frozen=True)
class Question:
    """The values of `question_options`."""

    file: str
    backend: str
    options: dict[str, str]
    project: list[range] | None
    no_project: bool
    assume: list[int]
    ignore_weights: bool

    def __post_init__(self) -> None:
        if self.no_project and self.project is not None:
            raise click.UsageError("--project and --no-project contradict each other")

    @property
    def projection(self) -> Iterable[int] | Literal[False] | None:
        if self.no_project:
            return False
        return None if self.project is None else itertools.chain.from_iterable(self.project)

    def read_formula(self, deadline: Deadline) -> Formula:
        if self.file == "-" and sys.stdin is None:
            raise InputError("standard input is closed")
        source = sys.stdin.buffer if self.file == "-" else self.file
        return DimacsReader(source, self.ignore_weights).read(deadline.check_overdue)


def _items(values: Iterable[str]) -> list[str]:
    return [item for value in values for item in value.replace(",", " ").split()]


def _parse_projection(_: object, __: object, values: tuple[str, ...]) -> list[range] | None:
    ranges = []
    for item in _items(values):
        match = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", item)
        if not match or not 0 < int(match[1]) <= int(match[2] or match[1]):
            raise click.BadParameter(f"{item!r} is neither a variable nor a range like 4-9")
        ranges.append(range(int(match[1]), int(match[2] or match[1]) + 1))
    return ranges if values else None


def _parse_literals(_: object, __: object, values: tuple[str, ...]) -> list[int]:
    for item in _items(values):
        if not re.fullmatch(r"[-+]?[1-9][0-9]{0,17}", item):
            raise click.BadParameter(f"{item!r} is not a literal like 1 or -3")
    return list(map(int, _items(values)))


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


output_option = click.option(
    "-o", "--output", metavar="FILE", callback=_parse_output, help="Write here, not to stdout."
)
timeout_option = click.option(
    "--timeout", type=float, metavar="S", callback=_parse_seconds, help="Stop after S seconds."
)

_QUESTION_OPTIONS = [
    click.argument("file"),
    click.option(
        "--project",
        metavar="1,4-9",
        multiple=True,
        callback=_parse_projection,
        help="Show only these variables, in this order.",
    ),
    click.option("--no-project", is_flag=True, help="Ignore the projection in the file."),
    click.option(
        "--assume",
        metavar="1,-3",
        multiple=True,
        callback=_parse_literals,
        help="Literals that must be true.",
    ),
    click.option(
        "--backend", metavar="NAME", default="auto", help="One from `allsat2 backends`, or auto."
    ),
    click.option(
        "--option",
        "options",
        metavar="NAME=VALUE",
        multiple=True,
        callback=_parse_settings,
        help="A setting for the backend; `allsat2 backends` lists them.",
    ),
    click.option("--ignore-weights", is_flag=True, help="Read a weighted file as a plain formula."),
]


def question_options(command: _Command) -> _Command:
    for option in reversed(_QUESTION_OPTIONS):
        command = option(command)
    return command
