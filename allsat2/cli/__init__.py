"""The `allsat2` command: a module for each of its commands, and the `toolkit` for adding more."""

import atexit
import gc

import click

from allsat2 import __version__
from allsat2._support.entry_points import entry_points, load_target
from allsat2._support.errors import PLUGIN_FAULTS, describe, printable

__all__ = ["main"]

_OWN_COMMANDS = ["solve", "count", "sample", "marginals", "best", "compile"]
_OWN_COMMANDS += ["convert", "backends", "generate"]


class _Commands(click.Group):
    """Imports only the command that runs. Those outside the core come by entry point."""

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
        return command if isinstance(command, click.Command) else None


def _added_commands() -> dict[str, str]:
    # Of two with one name, the first stays.
    return dict(reversed(entry_points("allsat2.commands")))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="allsat2")
def main() -> None:
    """All models of a Boolean formula, compressed into disjoint rows with don't-cares.

    \b
    Exit status:
      0    answered, also with no models or at --limit
      1    a check found a fault
      2    bad usage, bad input, or output that cannot be written
      3    out of time or memory
      130  interrupted
    """
    # Spares the collector's last pass over all modules, a tenth of a small run's time.
    atexit.register(gc.freeze)
