import re
from pathlib import Path

import click

from benchmarks import listing, stopping
from benchmarks.measure import Bench

_ROOT = Path(__file__).parent.parent
_REPORT = _ROOT / "docs" / "benchmarks.md"
_BENCHMARKS = {
    benchmark.__name__.replace("_", "-"): benchmark
    for module in (listing, stopping)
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
@click.option("--write", is_flag=True, help="Put the tables into docs/benchmarks.md.")
def main(names: tuple[str, ...], corpus: Path, repeats: int, write: bool) -> None:
    """Run the named benchmarks, or all, and print their tables."""
    with Bench(corpus.resolve(), repeats) as bench:
        for name in names or _BENCHMARKS:
            table = _BENCHMARKS[name](bench).markdown()
            print(f"## {name}\n\n{table}", flush=True)
            if write:
                _replace_table(name, table)


def _replace_table(name: str, table: str) -> None:
    before, rest = _REPORT.read_text().split(f"<!-- {name} -->\n")
    after = re.sub(r"\A(\|.*\n)*", "", rest)
    _REPORT.write_text(f"{before}<!-- {name} -->\n{table}{after}")


main()
