"""Brings what an engine yields into blocks, and its faults into our errors."""

import contextlib
from collections.abc import Generator, Iterable, Iterator
from typing import Any

from allsat2._support.errors import AllSatError, BackendError, InputError, TimeLimitError, describe
from allsat2._types.block import Block, RowList, head
from allsat2._types.row import Row, as_bonds, assemble_row, check_row, check_width
from allsat2._types.stream import BlockSource
from allsat2.plugin._backend import Draw, Problem
from allsat2.plugin._cursor import NoSuchRowError
from allsat2.plugin._registry import PLUGIN_FAULTS


def run_sampler(name: str, engine: Any, problem: Problem, draw: Draw) -> list[Block]:
    with blaming(name):
        blocks = list(as_blocks(name, engine.sample(problem, draw), problem))
    if not sum(map(len, blocks)) == sum(block.count() for block in blocks) == draw.n:
        raise BackendError(f"the backend {name} did not give {draw.n} complete models")
    return blocks


@contextlib.contextmanager
def blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (AllSatError, MemoryError, NoSuchRowError):
        raise
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {name} failed: {describe(error)}") from error


def as_blocks(name: str, items: Iterable[str | Row | Block], problem: Problem) -> BlockSource:
    with blaming(name):
        try:
            for item in items:
                if not isinstance(item, Block):
                    yield RowList([_as_row(name, item, problem)], problem.formula.projection)
                elif len(item):
                    yield item
                problem.check()
        finally:
            if isinstance(items, Generator):
                items.close()
    return None


def _as_row(name: str, item: str | Row, problem: Problem) -> Row:
    projection = problem.formula.projection
    try:
        if isinstance(item, Row):
            row = assemble_row(item.pattern, projection, as_bonds(item.implies, item.equal))
            if not isinstance(item.variables, range) and item != row:
                raise InputError("its variables are not those of the problem")
        else:
            row = assemble_row(item, projection)
        check_row(row)
        check_width(row.pattern, len(problem.variables))
        if "w" in row.pattern and not problem.wildcards:
            raise InputError("it has wildcards, which were not asked for")
    except InputError as error:
        raise BackendError(f"the backend {name} gave a bad row: {error}") from None
    return row


def limited(blocks: BlockSource, limit: int) -> BlockSource:
    """At most `limit` rows. It looks one row further, to know whether they were all."""
    with contextlib.closing(blocks):
        try:
            for block in blocks:
                if len(block) > limit:
                    if limit:
                        yield head(block, limit)
                    return "limit"
                limit -= len(block)
                yield block
        except TimeLimitError:
            if limit:
                raise
            return "limit"
    return None
