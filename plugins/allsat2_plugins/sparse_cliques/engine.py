"""Rows, counts and diagrams of cliques. A row is only its members and its optional vertices."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator

import _allsat2_tuning as _tuning
from allsat2.plugin import Block, Diagram, Problem
from allsat2_plugins._native import _kernel
from allsat2_plugins._native.diagram import KernelDiagram
from allsat2_plugins._native.memory import most_diagram_bytes
from allsat2_plugins._options import warn_of_idle_jobs
from allsat2_plugins.sparse_cliques.block import SparseBlock, Vertices

# It must change whenever the same graph gives other rows.
_SEARCH = "sparse-cliques-1"
_Rows = tuple[list[Vertices], list[Vertices]]


def rows(problem: Problem) -> Iterator[Block]:
    width, sizes = len(problem.variables), problem.size
    for members, optional in _batches(problem):
        if sizes is None:
            yield SparseBlock(members, optional, width)
            continue
        sized = _of_sizes(zip(members, optional, strict=True), sizes)
        while cliques := list(itertools.islice(sized, _rows_in_a_block(width))):
            yield SparseBlock(cliques, [()] * len(cliques), width)


def search(problem: Problem) -> str:
    return _SEARCH


def count(problem: Problem) -> int:
    warn_of_idle_jobs(problem, "sparse-cliques")
    shapes: Counter[tuple[int, int]] = Counter()
    for members, optional in _batches(problem):
        shapes.update(zip(map(len, members), map(len, optional), strict=True))
    return sum(
        rows * math.comb(free, taken)
        for (held, free), rows in shapes.items()
        for taken in range(free + 1)
        if problem.size is None or held + taken in problem.size
    )


def compile(problem: Problem) -> Diagram:
    """It has all sizes."""
    union = _kernel.RowUnion(len(problem.variables), most_diagram_bytes())
    for members, optional in _batches(problem):
        for row in zip(members, optional, strict=True):
            union.add_sparse(*row)
    return KernelDiagram(union.finish(), None)


def _batches(problem: Problem) -> Iterator[_Rows]:
    if problem.only != "maximal":
        yield [()], [()]
    if problem.only == "minimal":
        return
    width, edges = len(problem.variables), problem.formula.edges
    assert edges is not None
    cliques = _kernel.Cliques(width, edges, problem.only == "maximal", problem.check)
    while (batch := cliques.next_rows(_rows_in_a_block(width)))[0]:
        problem.check()
        yield batch


def _of_sizes(rows: Iterable[tuple[Vertices, Vertices]], sizes: range) -> Iterator[Vertices]:
    for members, optional in rows:
        most = min(len(optional), sizes.stop - 1 - len(members))
        for taken in range(max(0, sizes.start - len(members)), most + 1):
            for others in itertools.combinations(optional, taken):
                yield tuple(sorted(members + others))


def _rows_in_a_block(width: int) -> int:
    return min(_tuning.MOST_CLIQUES_IN_A_BLOCK, 1 + _tuning.SYMBOLS_IN_A_SPARSE_BLOCK // width)
