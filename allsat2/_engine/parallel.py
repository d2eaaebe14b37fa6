"""Lists parts side by side, and gives their rows in order, with bounded memory."""

import collections
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple, cast

import _allsat2_tuning as _tuning
from allsat2._engine.parts import Pacer, Part
from allsat2._io.format import Format
from allsat2._support.errors import BackendError
from allsat2._support.threads import Outcome
from allsat2._types.block import Block
from allsat2.plugin._backend import Problem, report_nothing
from allsat2.plugin._cursor import Cursor
from allsat2.plugin._dispatch import backend_named
from allsat2.plugin._guard import as_blocks, blaming
from allsat2.plugin._pool import Pool, check_dismissed

_KEPT_BY_MALLOC = 30 << 20
_last_used = threading.local()


class _Job(NamedTuple):
    """All that a worker needs to open a cursor. By `key` it knows the one that it has."""

    key: uuid.UUID
    backend: str
    problem: Problem
    search: str | None
    aimed_seconds: float


class _Listed(NamedTuple):
    blocks: collections.deque[Block]
    rest: Part | None
    """What was left of the part if it was cut."""
    load: float


def list_in_parallel(
    backend: str,
    problem: Problem,
    search: str | None,
    pool: Pool,
    parts: Iterator[Part],
    pacer: Pacer,
    format: Callable[[], Format | None],
) -> Iterator[Block]:
    """`format` tells in which the rows will be written, once that is known."""

    def submit(part: Part) -> Outcome[_Listed]:
        # Text is many times larger than blocks are, and slower to send over a network than to make.
        return pool.submit(_list_part, job, part, None if pool.kind == "executor" else format())

    # glibc gives freed memory back to the system, and each part's text would fault it in again.
    # But once it has freed a large allocation, it keeps twice as much. This one is never touched.
    bytes(_KEPT_BY_MALLOC)
    portable = replace(problem, jobs=1, check=check_dismissed, report=report_nothing)
    job = _Job(uuid.uuid4(), backend, portable, search, _tuning.AIMED_PART_SECONDS[pool.kind])
    pending: collections.deque[Outcome[_Listed]] = collections.deque()
    while True:
        while len(pending) < _tuning.PARTS_AHEAD_FOR_A_WORKER * pool.size and (
            part := next(parts, None)
        ):
            pending.append(submit(part))
        if not pending:
            return
        listed = pool.result(pending.popleft(), problem.check)
        if listed.rest:
            pending.appendleft(submit(listed.rest))
        pacer.observe(listed.load)
        while listed.blocks:
            yield listed.blocks.popleft()  # A block is freed as soon as it is written.


def _list_part(job: _Job, part: Part, format: Format | None) -> _Listed:
    """It depends on nothing but its arguments, so a task that was lost can simply be run again."""
    with blaming(job.backend):
        cursor = _take_cursor(job)
        cursor.seek(part.start)
    began = time.monotonic()
    blocks: collections.deque[Block] = collections.deque()
    size, rest = 0, None

    def load() -> float:
        return max(size / _tuning.AIMED_PART_BYTES, (time.monotonic() - began) / job.aimed_seconds)

    for block in as_blocks(job.backend, cursor.rows_in_bulk(part.stop), job.problem):
        if blocks and load() > _tuning.MOST_OVERSHOOT:
            rest = Part(next(iter(block.patterns())), part.stop)
            break
        formatted = block if format is None else format.with_text(block)
        blocks.append(formatted or block)
        # Where there is too much text to make now, a high load leads to smaller parts.
        size += (
            sys.getsizeof(formatted)
            if formatted
            else _tuning.MOST_OVERSHOOT * _tuning.AIMED_PART_BYTES
        )
    else:
        part.require_reached(cursor)
    _last_used.cursor = job.key, cursor
    return _Listed(blocks, rest, load())


def _take_cursor(job: _Job) -> Cursor:
    """This thread's cursor for the job. It is put back only after a part has gone well."""
    key, cursor = getattr(_last_used, "cursor", (None, None))
    _last_used.cursor = None, None
    if key != job.key:
        cursor = backend_named(job.backend).engine().cursor(job.problem)
        if cursor.search != job.search:
            raise BackendError("a worker has another search; install the same versions everywhere")
    return cast(Cursor, cursor)
