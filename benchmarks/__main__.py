"""`python -m benchmarks`. See docs/benchmarks.md."""

import re
from pathlib import Path

import click

from benchmarks import (
    checking,
    counting,
    drop_in,
    general,
    growth,
    listing,
    parallel,
    questions,
    stopping,
)
from benchmarks.measure import Bench
from benchmarks.plot import draw_plot

_ROOT = Path(__file__).parent.parent
_REPORT = _ROOT / "docs" / "benchmarks.md"
_MODULES = listing, general, counting, questions, drop_in, checking, growth, parallel, stopping
_BENCHMARKS = {
    benchmark.__name__.replace("_", "-"): benchmark
    for module in _MODULES
    for benchmark in module.BENCHMARKS
}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(_BENCHMARKS)))
@click.option(
    "--corpus",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=_ROOT.parent / "shared" / "corpus",
    help="The folder with expected.json and the instances.",
)
@click.option("--repeats", type=click.IntRange(min=1), default=3, help="Runs for each median.")
@click.option(
    "--peer-cap", default=60.0, help="Seconds after which a counter or sampler is killed."
)
@click.option("--write", is_flag=True, help="Put the tables and the plot into docs/.")
def main(names: tuple[str, ...], corpus: Path, repeats: int, peer_cap: float, write: bool) -> None:
    """Run the named benchmarks, or all, and print their tables."""
    with Bench(corpus.resolve(), repeats, peer_cap) as bench:
        for name in names or _BENCHMARKS:
            table = _BENCHMARKS[name](bench).markdown()
            print(f"## {name}\n\n{table}", flush=True)
            if write:
                _replace_table(name, table)
    if write:
        draw_plot(_REPORT, _REPORT.with_suffix(".svg"))


def _replace_table(name: str, table: str) -> None:
    before, rest = _REPORT.read_text().split(f"<!-- {name} -->\n")
    after = re.sub(r"\A(\|.*\n)*", "", rest)
    _REPORT.write_text(f"{before}<!-- {name} -->\n{table}{after}")


main()
