"""`allsat2 best`."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from allsat2._io.formats import name_lines
from allsat2._support.digits import fraction_text
from allsat2._support.errors import TooFewModelsError
from allsat2._types.block import Block, models_in
from allsat2.cli import _options
from allsat2.cli._asked import Asked
from allsat2.cli._model_lines import write_models
from allsat2.cli._supervisor import Supervisor, supervised

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table


@click.command()
@click.option("-n", type=_options.COUNT, default=1, metavar="K", help="How many. [default: 1]")
@click.option("--maximize", is_flag=True, help="The dearest, not the cheapest.")
@click.option("--costs", metavar="CSV", help="Lines of literal,cost. [default: the size]")
@_options.format_option("models", "names", "json")
@_options.output_option
@_options.timeout_option
@_options.population_options
def best(
    n: int,
    maximize: bool,
    costs: str | None,
    format: str,
    output: str | None,
    timeout: float | None,
    **arguments: Any,
) -> None:
    """List the cheapest models, the best first.

    FILE is a formula, a saved space or a row file. The format json shows each model's cost.
    """
    asked = Asked(**arguments)

    def pieces(run: Supervisor) -> Iterator[bytes]:
        population = asked.population(run)
        table = None if costs is None else asked.table(costs, population)
        block = None
        for block in population.best(n, table, maximize):
            if format == "json":
                yield _json_lines(block, table)
            else:
                yield from (
                    name_lines(block, population.names)
                    if format == "names"
                    else block.model_lines()
                )
        if n and block is None:
            raise TooFewModelsError(0)

    with supervised(output, timeout, cut_short="the list is incomplete") as run:
        run.open_output(asked.file, *([] if costs is None else [costs]))
        write_models(pieces(run), n, run)


def _json_lines(block: Block, costs: "Table | None") -> bytes:
    def record(model: list[int]) -> dict[str, Any]:
        each = (literal > 0 if costs is None else costs.get(literal, 0) for literal in model)
        return {"cost": fraction_text(sum(each)), "model": model}

    lines = (json.dumps(record(model), separators=(",", ":")) for model in models_in([block]))
    return "".join(line + "\n" for line in lines).encode()
