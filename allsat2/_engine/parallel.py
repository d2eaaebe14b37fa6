"""Lists parts side by side, and gives their rows in order, with bounded memory."""

import collections
import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from allsat2._engine.parts import Pacer, Part
from allsat2._types.block import Block
from allsat2._types.formula import Formula
from allsat2.plugin._backend import Problem
from allsat2.plugin._cursor import Cursor, open_cursor
from allsat2.plugin._dispatch import backend_named, load
from allsat2.plugin._pool import Pool, check_dismissed

_AIMED_BYTES = 2 << 20
_MOST_BYTES = 8 * _AIMED_BYTES
# A part should take much longer than handing it over does.
_AIMED_SECONDS = {"threads": 0.02, "processes": 0.08, "remote": 0.5}
_last_used = threading.local()


@dataclass(frozen=True)
class _Job:
    backend: str
    formula: Formula
    wildcards: bool
    options: Mapping[str, Any]
    key: bytes = field(default_factory=lambda: os.urandom(16))


class _Listed(NamedTuple):
    blocks: list[Block]
    rest: Part | None
    """What was left of the part when the blocks had grown too large."""
    load: float


def parallel_blocks(
    backend: str,
    problem: Problem,
    pool: Pool,
    parts: Iterator[Part],
    pacer: Pacer,
    in_threads: bool,
) -> Iterator[Block]:
    job = _Job(backend, problem.formula, problem.wildcards, dict(problem.options))
    seconds = _AIMED_SECONDS[
        "remote" if not pool.is_local else "threads" if in_threads else "processes"
    ]
    pending: collections.deque[Any] = collections.deque()
    with contextlib.closing(pool):
        while True:
            while len(pending) < 4 * pool.size and (part := next(parts, None)):
                pending.append(pool.submit(_list_part, job, part, seconds))
            if not pending:
                return
            listed: _Listed = pool.result(pending.popleft(), problem.check)
            if listed.rest:
                pending.appendleft(pool.submit(_list_part, job, listed.rest, seconds))
            pacer.observe(listed.load)
            listed.blocks.reverse()
            while listed.blocks:
                yield listed.blocks.pop()


def _list_part(job: _Job, part: Part, aimed_seconds: float) -> _Listed:
    """It depends on nothing but its arguments, so a task that was lost can simply be run again."""
    start, stop = part
    cursor = _take_cursor(job)
    cursor.seek(start)
    began = time.monotonic()
    blocks: list[Block] = []
    size = 0
    rest = None
    for block in cursor.blocks(stop, _AIMED_BYTES // 2):
        check_dismissed()
        if blocks and (size > _MOST_BYTES or time.monotonic() > began + 8 * aimed_seconds):
            rest = next(iter(block.patterns())), stop
            break
        blocks.append(block)
        size += sys.getsizeof(block)
    _last_used.cursor = job.key, cursor
    load = max(size / _AIMED_BYTES, (time.monotonic() - began) / aimed_seconds)
    return _Listed(cursor.join(blocks), rest, load)


def _take_cursor(job: _Job) -> Cursor:
    """This thread's cursor for the job. It is put back only after a part has gone well."""
    cursor: Cursor | None
    key, cursor = vars(_last_used).pop("cursor", (None, None))
    if key != job.key:
        problem = Problem(
            job.formula, wildcards=job.wildcards, options=job.options, check=check_dismissed
        )
        cursor = open_cursor(load(backend_named(job.backend)), problem)
    assert cursor is not None
    return cursor
