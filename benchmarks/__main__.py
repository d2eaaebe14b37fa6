"""`python -m benchmarks`. See docs/benchmarks.md."""

import shutil
from pathlib import Path

import click

from benchmarks import (
    checking,
    cliffs,
    counting,
    drop_in,
    general,
    growth,
    listing,
    parallel,
    questions,
    reading,
    report,
    results,
    stopping,
    structure,
)
from benchmarks.measure import Bench
from benchmarks.plot import draw_plot

_MODULES = [general, cliffs, counting, listing, questions, drop_in, reading, structure]
_MODULES += [checking, growth, parallel, stopping]
_BENCHMARKS = {
    benchmark.__name__.replace("_", "-"): benchmark
    for module in _MODULES
    for benchmark in module.BENCHMARKS
}
_USUAL_CORPUS = Path(__file__).parent.parent.parent / "shared" / "corpus"


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(_BENCHMARKS)), metavar="[NAMES]...")
@click.option(
    "--corpus",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder with expected.json and the instances; `field` and `hard` lie beside it.",
)
@click.option("--repeats", type=click.IntRange(min=1), default=3, help="Runs for each median.")
@click.option(
    "--peer-cap",
    default=20.0,
    help="Seconds after which a counter or sampler, ours too, is killed.",
)
@click.option("--write", is_flag=True, help="Rewrite the data file, the summaries and the plot.")
def main(
    names: tuple[str, ...], corpus: Path | None, repeats: int, peer_cap: float, write: bool
) -> None:
    """Run the named benchmarks, or all, and print their tables."""
    with Bench((corpus or _USUAL_CORPUS).resolve(), repeats, peer_cap) as bench:
        if write and (bench.generated or not shutil.which("clasp")):
            raise click.UsageError("--write needs clasp and all folders of instances")
        for folder in bench.generated:
            click.echo(f"There is no folder `{folder}`; generated instances stand in.", err=True)
        for name in names or _BENCHMARKS:
            benchmark = _BENCHMARKS[name]
            table = benchmark(bench)
            click.echo(f"## {name}\n\n{table.markdown() if table.rows else table.lacking}\n")
            if write:
                results.store(name, benchmark.__doc__ or "", table, bench)
    if write:
        for page in report.PAGES:
            page.write_text(report.with_summaries(page, results.load()))
        draw_plot(results.load(), results.DATA.with_suffix(".svg"))


main()
