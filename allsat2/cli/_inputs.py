"""FILE, the expressions beside it or in its place, and the options that say how a file is read.

Their values are kept in click's context, not passed on, as commands that plugins wrote for an
earlier release would not take more arguments.
"""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

_KEPT = "allsat2.inputs"
_INPUT_FORMATS = "dimacs, rules, aiger, opb, uvl, featureide, bnet, openpsa"
_GRAPH_FORMATS = (
    "edgelist, csv, tsv, blanks, adjlist, matrix, dimacs, metis, mtx, graph6, sparse6, graphml, gml"
)


class Expressions(str):
    """Stands for a file's name, and holds the texts of `-e`."""

    texts: tuple[str, ...]


class _KeptOption(click.Option):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        # Eager, so that FILE knows of an expression wherever that stands.
        settings |= {"expose_value": False, "is_eager": True, "callback": _keep}
        super().__init__(*arguments, **settings)


def _keep(context: click.Context, option: click.Parameter, value: Any) -> None:
    context.meta.setdefault(_KEPT, {})[option.name] = value


def _kept(name: str) -> Any:
    context = click.get_current_context(silent=True)
    return None if context is None else context.meta.get(_KEPT, {}).get(name)


def give_way_to_own_options(command: click.Command) -> None:
    """A plugin's command may have had a `--header` or an `-e` before we did."""
    own = {flag for p in command.params if not isinstance(p, _KeptOption) for flag in p.opts}
    command.params = [
        p for p in command.params if not isinstance(p, _KeptOption) or own.isdisjoint(p.opts)
    ]


def reading_options(command: Command) -> Command:
    format = click.option(
        "--input-format",
        "_input_format",
        cls=_KeptOption,
        metavar="NAME",
        help=f"If FILE does not show it: {_INPUT_FORMATS}, or a plugin's.",
    )
    top = click.option(
        "--top",
        "_top",
        cls=_KeptOption,
        metavar="NAME",
        help="The circuit's output, or the fault tree's gate, that is to be true.",
    )
    return format(top(command))


def reading() -> tuple[str | None, str | None]:
    """The values of `reading_options`."""
    return _kept("_input_format"), _kept("_top")


def rules_beside_the_file() -> tuple[str, ...]:
    """The texts of `-e`, if `file_argument` has a FILE too."""
    return _kept("_rules") or ()


def graph_reading_options(command: Command) -> Command:
    format = click.option(
        "--graph-format",
        "_graph_format",
        cls=_KeptOption,
        metavar="NAME",
        help=f"If the graph's file does not show it: {_GRAPH_FORMATS}.",
    )
    header = click.option(
        "--header/--no-header",
        "_header",
        cls=_KeptOption,
        default=None,
        help="Whether a list of edges starts with titles or sizes.",
    )
    columns = click.option(
        "--columns",
        "_columns",
        cls=_KeptOption,
        metavar="A,B",
        help="The columns of an edge's ends, by title or from 1.",
    )
    return format(header(columns(command)))


def graph_reading() -> tuple[str | None, bool | None, tuple[str | int, str | int] | None]:
    """The values of `graph_reading_options`."""
    pair = None
    if (given := _kept("_columns")) is not None:
        import csv

        cells = [cell.strip() for cell in next(csv.reader(given.splitlines() or [""]), [])]
        if len(cells) != 2 or not all(cells):
            raise click.BadParameter(f"{given!r} is not two columns", param_hint="--columns")
        one, other = (int(c) if c.isdecimal() and len(c) < 10 else c for c in cells)
        pair = one, other
    return _kept("_graph_format"), _kept("_header"), pair


_expression_option = click.option(
    "-e",
    "--expr",
    "_expressions",
    cls=_KeptOption,
    metavar="TEXT",
    multiple=True,
    help="An expression like 'a -> b & !c' that must hold: alone, or in the names of FILE.",
)


def _expressions() -> tuple[Expressions, ...]:
    if not (texts := _kept("_expressions")):
        return ()
    name = Expressions("<expression>")
    name.texts = texts
    return (name,)


def _one_formula(context: click.Context, _: object, file: str | None) -> str:
    expressions = _expressions()
    if file is None and not expressions:
        raise click.UsageError("Missing argument 'FILE'. Or give an expression, as in -e 'a | b'.")
    if file is None:
        return expressions[0]
    if expressions:
        if file != "-" and not os.path.exists(file):  # noqa: PTH110 (it raises nothing)
            raise click.UsageError(f"there is no file {file!r}; is the expression in quotes?")
        context.meta[_KEPT]["_rules"] = expressions[0].texts
    return file


def file_argument(command: Command) -> Command:
    argument = click.argument("file", required=False, callback=_one_formula)
    return argument(_expression_option(command))


def files_argument(metavar: str) -> Callable[[Command], Command]:
    """Any number of `files`. An expression of `-e` comes first, as a name for `Session.ask`."""
    argument = click.argument(
        "files", nargs=-1, metavar=metavar, callback=lambda _, __, files: (*_expressions(), *files)
    )
    return lambda command: argument(_expression_option(command))
