"""The options that several commands share."""

import functools
import math
import re
from collections.abc import Callable
from typing import Any

import click

from allsat2._types.graph import KINDS
from allsat2.cli._inputs import Command, file_argument, graph_reading_options, reading_options

COUNT = click.IntRange(min=0)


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


def _parse_size(_: object, __: object, value: str | None) -> range | None:
    if value is None:
        return None
    match = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", value.strip())
    if not match or not (sizes := range(int(match[1]), int(match[2] or match[1]) + 1)):
        raise click.BadParameter(f"{value!r} is neither a size nor a range like 2-5")
    return sizes


def format_option(*choices: str) -> Callable[[Command], Command]:
    """`--format`, with the first choice as its default."""
    formats = click.Choice(choices)
    about = "What to write."
    return click.option("--format", type=formats, default=choices[0], show_default=True, help=about)


output_option = click.option(
    "-o",
    "--output",
    metavar="FILE",
    callback=_parse_output,
    help="Write here, not to stdout. .gz, .bz2, .xz and .zst are compressed.",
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
_list_option = functools.partial(click.option, multiple=True)
_FORMULA_OPTIONS: list[Callable[[Any], Any]] = [
    reading_options,
    click.option(
        "--graph", type=click.Choice(list(KINDS)), help="FILE is a graph; find these sets."
    ),
    graph_reading_options,
    _list_option(
        "--project", metavar="1,4-9", help="Only these variables, by number or name, in this order."
    ),
    click.option("--no-project", is_flag=True, help="Ignore the projection in the file."),
    _list_option("--assume", metavar="1,-3", help="Literals that must be true, by number or name."),
    click.option("--ignore-weights", is_flag=True, help="Leave out the file's weights and costs."),
]


def formula_options(command: Command) -> Command:
    """The options that say how a file is read, and which of its models are meant."""
    for option in reversed(_FORMULA_OPTIONS):
        command = option(command)
    return command


def selection_options(command: Command) -> Command:
    """The options that leave only some of the models."""
    size = click.option(
        "--size",
        metavar="K|A-B",
        callback=_parse_size,
        help="Only models with so many true variables.",
    )
    minimal = click.option("--minimal", is_flag=True, help="Only models that hold no other.")
    maximal = click.option("--maximal", is_flag=True, help="Only models that no other holds.")
    return size(minimal(maximal(command)))


def weight_options(command: Command) -> Command:
    weighted = click.option("--weighted", is_flag=True, help="Use the weights in FILE.")
    table = click.option("--weights", metavar="CSV", help="Use these: lines of literal,weight.")
    chances = click.option(
        "--probabilities",
        is_flag=True,
        help="With --weights: a literal that is left out weighs 1 minus its opposite.",
    )
    return weighted(table(chances(command)))


def question_options(command: Command) -> Command:
    return file_argument(formula_options(_backend_option(settings_option(command))))


def population_options(command: Command) -> Command:
    """For a command whose FILE may be a row file too."""
    accept = click.option(
        "--accept-incomplete", is_flag=True, help="Take a row file that is not whole."
    )
    return selection_options(question_options(accept(command)))
