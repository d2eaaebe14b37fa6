"""The rows of one run: all or a shard, from the start or from a given row, in one job or many."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._engine.guard import as_blocks, blaming
from allsat2._engine.parts import Pacer, Part, Shard, shard_parts
from allsat2._support.errors import warn
from allsat2._types.block import Block, RowList
from allsat2._types.stream import BlockSource
from allsat2.plugin._backend import Problem
from allsat2.plugin._cursor import Cursor, NoSuchRowError, open_cursor


def list_rows(
    name: str,
    engine: Any,
    problem: Problem,
    executor: Any = None,
    shard: Shard | None = None,
    start: str | None = None,
) -> BlockSource:
    """With `start`, the rows from that one on; `NoSuchRowError` if it does not come."""
    # Called at once, so that an engine can reject its options before anything is written.
    with blaming(name):
        items = engine.rows(problem)
    if problem.jobs == 1 and executor is None and shard is None and start is None:
        return as_blocks(name, items, problem)
    return as_blocks(name, _in_parts(name, engine, items, problem, executor, shard, start), problem)


def _in_parts(
    name: str,
    engine: Any,
    items: Any,
    problem: Problem,
    executor: Any,
    shard: Shard | None,
    start: str | None,
) -> Iterator[Block]:
    scout = open_cursor(engine, problem)
    if scout is None:
        warn(f"{name} cannot split this search, so it goes through all rows, in one job")
        yield from _by_filtering(as_blocks(name, items, problem), shard, start)
        return
    scout.seek(start)
    pacer = Pacer(max(8, scout.skips_for_evenness // 4))
    parts = shard_parts(scout, shard, start) if shard else pacer.parts(scout)
    if problem.jobs > 1 or executor is not None:
        from allsat2._engine.parallel import parallel_blocks
        from allsat2.plugin._pool import Pool

        pool = Pool(problem.jobs, executor, scout.releases_gil)
        yield from parallel_blocks(name, problem, pool, parts, pacer, scout.releases_gil)
    elif shard:
        yield from _one_by_one(open_cursor(engine, problem), parts)
    else:
        yield from scout.blocks(None)


def _one_by_one(cursor: Cursor | None, parts: Iterable[Part]) -> Iterator[Block]:
    assert cursor is not None
    for start, stop in parts:
        cursor.seek(start)
        yield from cursor.blocks(stop)


def _by_filtering(
    blocks: Iterable[Block], shard: Shard | None, start: str | None
) -> Iterator[Block]:
    index, shards = shard or (1, 1)
    turns = itertools.cycle(range(1, shards + 1))
    for block in blocks:
        rows = [row for row in block if next(turns) == index]
        if start is not None:
            rows = list(itertools.dropwhile(lambda row: row.pattern != start, rows))  # noqa: B023
            start = None if rows else start
        yield RowList(rows, block.projection)
    if start is not None:
        raise NoSuchRowError
