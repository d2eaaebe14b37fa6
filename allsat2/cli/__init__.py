"""The `allsat2` command: a module for each of its commands, and the `toolkit` for adding more."""

import atexit
import gc
import itertools
import os
import sys
from collections.abc import Iterator
from typing import Any

import click

from allsat2 import __version__
from allsat2._support.entry_points import entry_points, load_target
from allsat2._support.errors import PLUGIN_FAULTS, describe, printable
from allsat2.cli._hints import about_a_command, command_first
from allsat2.cli._inputs import give_way_to_own_options

__all__ = ["main"]

_OWN_COMMANDS = ["solve", "count", "sample", "marginals", "best", "compile"]
_OWN_COMMANDS += ["convert", "backends", "generate"]
_SHELL_EXPANDS = sys.platform != "win32"
_METAVARS_OF_PATHS = "CSV", "FILE", "FOLDER"


class _Commands(click.Group):
    """Imports only the command that runs. Those outside the core come by entry point."""

    def main(self, *arguments: Any, **settings: Any) -> Any:
        # click would expand every word, and `~a` or `*` may be part of an expression.
        settings["windows_expand_args"] = False
        return super().main(*arguments, **settings)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_OWN_COMMANDS, *sorted(_added_commands().keys() - _OWN_COMMANDS)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        own = cmd_name in _OWN_COMMANDS
        target = f"{__name__}._{cmd_name}:{cmd_name}" if own else _added_commands().get(cmd_name)
        try:
            command = load_target(target) if target else None
        except PLUGIN_FAULTS as error:
            remark = f"the command {cmd_name} is broken and was skipped: {describe(error)}"
            click.echo(f"allsat2: warning: {printable(remark)}", err=True)
            return None
        if not isinstance(command, click.Command):
            return None
        if not own:
            give_way_to_own_options(command)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] in ("-e", "--expr") and not ctx.resilient_parsing:
            ctx.fail(printable(command_first(["solve", *args])))
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        is_known = word in _OWN_COMMANDS or word in _added_commands()
        if not (is_known or ctx.resilient_parsing):
            hint = about_a_command(args, self.list_commands(ctx))
            ctx.fail(printable(f"No such command {word!r}. {hint}"))
        name, command, words = super().resolve_command(ctx, args)
        if command is not None and not _SHELL_EXPANDS:
            words = list(_with_paths_expanded(command, iter(words)))
        return name, command, words

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """click would cut a summary off at the edge of the screen."""
        commands = ((name, self.get_command(ctx, name)) for name in self.list_commands(ctx))
        summaries = [
            (n, c.get_short_help_str(sys.maxsize)) for n, c in commands if c and not c.hidden
        ]
        with formatter.section("Commands"):
            formatter.write_dl(summaries)


def _with_paths_expanded(command: click.Command, words: Iterator[str]) -> Iterator[str]:
    """Does for the names of files what Windows' shells leave to the program."""
    options = [p for p in command.params if isinstance(p, click.Option)]
    with_values = {flag: o for o in options if not (o.is_flag or o.count) for flag in o.opts}
    for word in words:
        if word == "--":
            yield word
            yield from (path for rest in words for path in _paths_meant_by(rest))
        elif option := with_values.get(word):
            is_path = option.metavar in _METAVARS_OF_PATHS
            is_path |= isinstance(option.type, click.Path | click.File)
            yield word
            for value in itertools.islice(words, option.nargs):
                yield from _paths_meant_by(value) if is_path else [value]
        else:
            yield from [word] if word.startswith("-") else _paths_meant_by(word)


def _paths_meant_by(word: str) -> list[str]:
    import glob

    if os.path.lexists(word):
        return [word]
    pattern = os.path.expandvars(os.path.expanduser(word))  # noqa: PTH111 (a Path would be tidied)
    return sorted(glob.glob(pattern, recursive=True)) or [pattern]  # noqa: PTH207


def _added_commands() -> dict[str, str]:
    # Of two with one name, the first stays.
    return dict(reversed(entry_points("allsat2.commands")))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="allsat2")
def main() -> None:
    """All models of a Boolean formula, compressed into disjoint rows with don't-cares.

    \b
    Examples:
      allsat2 solve -e 'cargo -> motor & !road'
      allsat2 count formula.cnf
      allsat2 sample edges.csv --graph cliques --format names

    `allsat2 COMMAND --help` says more about each.

    \b
    Exit status:
      0    answered, also with no models or at -n or --limit
      1    a check found a fault
      2    bad usage, bad input, or output that cannot be written
      3    out of time or memory
      130  interrupted
    """
    # Spares the collector's last pass over all modules, a tenth of a small run's time.
    atexit.register(gc.freeze)
