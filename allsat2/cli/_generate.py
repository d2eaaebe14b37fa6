"""`allsat2 generate`."""

import click

import allsat2
from allsat2.cli._options import COUNT, output_option
from allsat2.cli.toolkit import session


@click.command()
@click.argument("breadth", type=COUNT)
@click.argument("height", type=COUNT)
@click.argument("lower_covers", type=COUNT)
@click.argument("edges", type=COUNT, default=0)
@click.option("--seed", type=COUNT, default=0, metavar="S", help="[default: 0]")
@output_option
def generate(
    breadth: int, height: int, lower_covers: int, edges: int, seed: int, output: str | None
) -> None:
    """Write a random 2-CNF, by the recipe of Wild's paper.

    Its models are the ideals of a poset that are independent in a graph. The poset has HEIGHT + 1
    levels of BREADTH elements, and each element has LOWER_COVERS lower covers in the level below.
    The graph has EDGES edges on the same elements. The format is DIMACS.

    \b
    Example:
      allsat2 generate 15 4 2 20 --seed 1 -o random.cnf
    """
    with session(output=output) as run:
        sizes = breadth, height, lower_covers, edges
        dimacs = run.stoppable(lambda: allsat2.generate(*sizes, seed=seed).to_dimacs())
        run.write(f"c allsat2 generate {' '.join(map(str, sizes))} --seed {seed}\n{dimacs}")
