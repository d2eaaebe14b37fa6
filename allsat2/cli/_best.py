"""`allsat2 best`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from allsat2._engine.population import Population
from allsat2._io.format import Format, json_line
from allsat2._support.digits import fraction_text
from allsat2._support.errors import TooFewModelsError, warn_of_no_effect
from allsat2._types.block import Block, models_in
from allsat2._types.records import Header
from allsat2.cli import _options
from allsat2.cli._arguments import Arguments
from allsat2.cli._model_lines import are_numbers_unseen, explain_numbers, format_for, write_models
from allsat2.cli._supervisor import supervised

if TYPE_CHECKING:
    from allsat2._engine.weighing import Table


@click.command()
@click.option("-n", type=_options.COUNT, default=1, metavar="K", help="How many. [default: 1]")
@click.option("--maximize", is_flag=True, help="The dearest, not the cheapest.")
@click.option(
    "--costs", metavar="CSV", help="Lines of literal,cost. [default: FILE's, or the size]"
)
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
    **values: Any,
) -> None:
    """List the cheapest models, the best first.

    FILE is a formula, a saved space or a row file.

    \b
    Formats, with a line for each model:
      models  DIMACS literals
      names   the names of the true variables
      json    an object with the cost and the literals

    \b
    Example:
      allsat2 best formula.cnf --costs prices.csv -n 3 --format names
    """
    arguments = Arguments(**values)

    def cheapest(population: Population, table: "Table | None") -> Iterator[Block]:
        block = None
        for block in population.best(n, table, maximize):
            yield block
        if n and block is None:
            raise TooFewModelsError(0)

    def find() -> tuple[Format, Iterator[Block]]:
        population = arguments.population(run)
        table = population.costs(None) if costs is None else arguments.costs_in(costs, population)
        if maximize and table is None and arguments.size and len(arguments.size) == 1:
            warn_of_no_effect("--maximize", "without --costs, all models of one size cost the same")
        if format != "json":
            return format_for(format, population, run), cheapest(population, table)
        header = population.header_of_models()
        if are_numbers_unseen(header, run):
            explain_numbers(header, run)
        return _WithCosts(header, table), cheapest(population, table)

    with supervised(output, timeout, cut_short="the list is incomplete") as run:
        run.open_output(arguments.file, *([] if costs is None else [costs]))
        write_models(find, n, run)


class _WithCosts(Format):
    def __init__(self, header: Header, costs: "Table | None") -> None:
        super().__init__(header)
        self._costs = costs

    def pieces(self, block: Block) -> list[bytes]:
        return [b"".join(map(self._line, models_in([block])))]

    def remark(self, text: str) -> bytes:
        return json_line({"incomplete": text})

    def _line(self, model: list[int]) -> bytes:
        costs = self._costs
        each = (literal > 0 if costs is None else costs.get(literal, 0) for literal in model)
        return json_line({"cost": fraction_text(sum(each)), "model": model})
