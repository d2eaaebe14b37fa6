"""A sample of models from that of another formula, whose models stand for them one to one."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from allsat2 import Formula
from allsat2.plugin import Block, Draw, Problem, bids, race
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.blocks import KernelBlock
from allsat2_plugins.sampler.engine import draw_from_diagram


def completed_sample(
    problem: Problem, core: Formula, draw: Draw, complete: Callable[[list[str]], list[str]]
) -> Iterator[Block]:
    """`complete` turns patterns of `core` into those of the problem."""
    posed = replace(problem, formula=core, task="compile")
    diagram = race(bid for bid in bids(posed) if bid.way == "compile").value
    return (
        KernelBlock(_kernel.block_of(complete(list(block.patterns()))), problem.formula.projection)
        for block in draw_from_diagram(diagram, draw)
    )
