"""The `allsat2` command."""

import atexit
import gc

import click

from allsat2 import __version__
from allsat2.cli._backends import backends
from allsat2.cli._count import count
from allsat2.cli._generate import generate
from allsat2.cli._marginals import marginals
from allsat2.cli._sample import sample
from allsat2.cli._solve import solve

__all__ = ["main"]


@click.group(
    commands=[solve, count, sample, marginals, backends, generate],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="allsat2")
def main() -> None:
    """All models of a Boolean formula, compressed into disjoint rows with don't-cares.

    \b
    Exit status:
      0    answered, also with no models or at --limit
      2    bad usage, bad input, or output that cannot be written
      3    out of time or memory
      130  interrupted
    """
    # Spares the collector's last pass over all modules, a tenth of a small run's time.
    atexit.register(gc.freeze)
